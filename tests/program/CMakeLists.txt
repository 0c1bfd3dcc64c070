# What all chapter binaries share: flags, exit codes, and their answers to bad input.
steps_add_test(program SOURCES flags_test.cpp bad_input_test.cpp DEPENDS ${STEPS_CHAPTERS} LABELS common)
steps_add_test(common SOURCES common_test.cpp input_test.cpp picture_file_test.cpp ../fake_glfw/fake_glfw.cpp
    LABELS common VULKAN_HPP)
steps_add_test(faults SOURCES faults_test.cpp DEPENDS 14_graphics_pipeline LABELS 14_graphics_pipeline SLOW)

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    add_library(count_allocations MODULE count_allocations.cpp)
    target_compile_options(count_allocations PRIVATE -O2)
    set_target_properties(count_allocations PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
    steps_add_test(allocations SOURCES allocations_test.cpp DEPENDS ${STEPS_CHAPTERS} count_allocations LABELS common)
endif()

if(Python3_FOUND)
    steps_add_python_test(uses test_uses LABELS common)
    if(CMAKE_SYSTEM_NAME STREQUAL Linux AND STEPS_LAVAPIPE)
        steps_add_python_test(frame_files test_frame_files LABELS common SLOW
            ENVIRONMENT "VK_DRIVER_FILES=${STEPS_LAVAPIPE}")
    endif()
endif()
