# The stand-in for GLFW. Chapter 03's test has it compiled in, and preloads it into the programs that it runs.
add_library(steps_fake_glfw MODULE fake_glfw.cpp)
target_compile_features(steps_fake_glfw PRIVATE cxx_std_20)
target_include_directories(steps_fake_glfw SYSTEM PRIVATE $<TARGET_PROPERTY:glfw,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(steps_fake_glfw PRIVATE Vulkan::Vulkan)
set_target_properties(steps_fake_glfw PROPERTIES
    PREFIX "" SUFFIX .so LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")

if(TARGET 03_surface_test)
    target_sources(03_surface_test PRIVATE fake_glfw.cpp)
    target_include_directories(03_surface_test PRIVATE .)
    add_dependencies(03_surface_test steps_fake_glfw)
endif()
