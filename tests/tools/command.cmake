# The launcher and the command, from outside. Those that build go through the command, and so take its lock.

if(NOT Python3_FOUND OR NOT TARGET vksteps)
    message(STATUS "The tests of the vksteps command are left out: they need it, and Python 3.11 or later.")
    return()
endif()

steps_add_python_test(launcher launcher_test.Launcher LABELS tools)
steps_add_python_test(launcher.toolchain toolchain_test.Toolchain LABELS tools)
steps_add_python_test(launcher.terminal "launcher_test.Terminal;toolchain_test.Terminal" LABELS tools)
steps_add_python_test(command command_test LABELS tools)
foreach(name IN ITEMS simulate grading learner)
    steps_add_python_test(${name} ${name}_test.Quick LABELS tools)
    steps_add_python_test(${name}.slow ${name}_test.Slow LABELS tools SLOW)
endforeach()
steps_add_python_test(learner.project learner_test.Project LABELS tools SLOW)
steps_start_early(learner.project)
