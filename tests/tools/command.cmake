# The launcher and the command, from outside. Those that build go through the command, and so take its lock.

if(NOT Python3_FOUND OR NOT TARGET vksteps)
    message(STATUS "The tests of the vksteps command are left out: they need it, and Python 3.11 or later.")
    return()
endif()

set(unittest "${Python3_EXECUTABLE}" -B -m unittest)
set(here WORKING_DIRECTORY "${CMAKE_CURRENT_LIST_DIR}")
add_test(NAME launcher COMMAND ${unittest} launcher_test.Launcher ${here})
add_test(NAME launcher.terminal COMMAND ${unittest} launcher_test.Terminal ${here} CONFIGURATIONS Full)
add_test(NAME command COMMAND ${unittest} command_test ${here})
add_test(NAME simulate COMMAND ${unittest} simulate_test.Quick ${here})
add_test(NAME simulate.slow COMMAND ${unittest} simulate_test.Slow ${here} CONFIGURATIONS Full)
add_test(NAME grading COMMAND ${unittest} grading_test.Quick ${here})
add_test(NAME grading.slow COMMAND ${unittest} grading_test.Slow ${here} CONFIGURATIONS Full)
add_test(NAME learner COMMAND ${unittest} learner_test.Quick ${here})
add_test(NAME learner.slow COMMAND ${unittest} learner_test.Slow ${here} CONFIGURATIONS Full)
add_test(NAME learner.project COMMAND ${unittest} learner_test.Project ${here} CONFIGURATIONS Full)
set(slow launcher.terminal simulate.slow grading.slow learner.slow learner.project)
set_tests_properties(launcher command simulate grading learner ${slow} PROPERTIES
    LABELS tools TIMEOUT 900 ENVIRONMENT "STEPS_COMMAND=$<TARGET_FILE:vksteps>")
set_property(TEST ${slow} APPEND PROPERTY LABELS slow)
steps_start_early(learner.project)
