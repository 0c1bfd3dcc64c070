# The stand-in for GLFW. The tests of chapters 03 and 09 have it compiled in, and 03's preloads it into programs.
add_library(steps_fake_glfw MODULE fake_glfw.cpp)
target_compile_features(steps_fake_glfw PRIVATE cxx_std_20)
target_include_directories(steps_fake_glfw SYSTEM PRIVATE $<TARGET_PROPERTY:glfw,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(steps_fake_glfw PRIVATE Vulkan::Vulkan)
set_target_properties(steps_fake_glfw PROPERTIES
    PREFIX "" SUFFIX .so LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")

foreach(test IN ITEMS 03_surface_test 09_frame_loop_test)
    if(TARGET ${test})
        target_sources(${test} PRIVATE fake_glfw.cpp)
        target_include_directories(${test} PRIVATE .)
        add_dependencies(${test} steps_fake_glfw)
    endif()
endforeach()
