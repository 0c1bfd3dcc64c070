# What the C twins share and no lesson teaches.
add_library(steps_c_common STATIC clock.c color.c matrix.c options.c program.c text.c)

# Exported from the parent folder, so that the includes read "common/c/program.h".
cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH commonFolder)
steps_export_headers(steps_c_common "${commonFolder}"
    c/clock.h c/color.h c/matrix.h c/numbers.h c/options.h c/program.h c/text.h)
target_link_libraries(steps_c_common PUBLIC Vulkan::Vulkan glfw $<$<BOOL:${UNIX}>:m>)
