add_library(steps_layers STATIC layers.cpp)
steps_export_headers(steps_layers "${CMAKE_CURRENT_SOURCE_DIR}" layers.hpp)
configure_file(found.hpp.in "${PROJECT_BINARY_DIR}/include/steps_layers/layers/found.hpp" @ONLY)
target_link_libraries(steps_layers PUBLIC steps_base)

add_executable(vksteps_probe probe.cpp)
target_link_libraries(vksteps_probe PRIVATE Vulkan::Vulkan)
set_target_properties(vksteps_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
