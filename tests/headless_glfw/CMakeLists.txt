# It lies beside the layers, where a program in the sandbox may read it.
add_library(steps_headless_glfw MODULE headless_glfw.cpp)
target_include_directories(steps_headless_glfw SYSTEM PRIVATE $<TARGET_PROPERTY:glfw,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(steps_headless_glfw PRIVATE Vulkan::Vulkan)
set_target_properties(steps_headless_glfw PROPERTIES
    PREFIX "" SUFFIX .so LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/layers$<0:>")

add_library(steps_window_script STATIC window_script.cpp)
steps_export_headers(steps_window_script "${CMAKE_CURRENT_SOURCE_DIR}" window_script.hpp)
target_link_libraries(steps_window_script PUBLIC steps_test_support)
add_dependencies(steps_window_script steps_headless_glfw)
