# The programs of examples/, judged from outside. The stand-in for GLFW needs LD_PRELOAD.
if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
    return()
endif()
steps_add_test(examples SOURCES examples_test.cpp LIBRARIES steps_oracles steps_profiles steps_window_script
    DEPENDS ${STEPS_EXAMPLES} 14_graphics_pipeline LABELS examples PER_DRIVER)

if(TARGET vksteps AND Python3_FOUND)
    add_dependencies(examples_test vksteps)
    steps_add_python_test(examples.lessons test_examples.Lessons LABELS examples)
    steps_add_python_test(examples.run test_examples.Run LABELS examples)
    steps_add_python_test(examples.alone test_examples.Alone LABELS examples SLOW)
    steps_start_early(examples.alone)
endif()
