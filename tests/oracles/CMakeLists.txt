# What chapters 15 on should draw, worked out on the CPU. It shares no code with them, not even glm.
add_library(steps_oracles STATIC flat_shapes.cpp rays.cpp sampling.cpp scene.cpp)
file(GLOB headers CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.hpp)
steps_export_headers(steps_oracles "${CMAKE_CURRENT_SOURCE_DIR}" ${headers})
target_link_libraries(steps_oracles PUBLIC steps_test_support)
# They run for every pixel.
target_compile_options(steps_oracles PRIVATE -O2)
