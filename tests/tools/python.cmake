# The Python tools: their own tests, and what they check about the course.

if(NOT Python3_FOUND)
    message(STATUS "The checks of lessons, mistakes and style are left out: they need Python 3.11 or later.")
    return()
endif()
# -B keeps __pycache__ out of the source.
set(python "${Python3_EXECUTABLE}" -B)
set(tools "${PROJECT_SOURCE_DIR}/tools")
set(script ${python} "${tools}/script.py")
set(build --build "${PROJECT_BINARY_DIR}")

set(tinyBuild "CC=${CMAKE_C_COMPILER}" "CXX=${CMAKE_CXX_COMPILER}" "CMAKE_GENERATOR=${CMAKE_GENERATOR}")
steps_add_python_test(tools.lessons test_lessons FOLDER python LABELS tools ENVIRONMENT ${tinyBuild})
steps_add_python_test(tools.mistakes test_mistakes FOLDER python LABELS tools ENVIRONMENT ${tinyBuild})
steps_add_python_test(tools.mutants test_mutants FOLDER python LABELS tools)
steps_add_python_test(tools.changed test_changed FOLDER python LABELS tools)
steps_add_python_test(tools.layout test_layout FOLDER python LABELS tools)
steps_add_python_test(tools.lint test_lint FOLDER python LABELS tools ENVIRONMENT ${tinyBuild} SLOW)
steps_add_python_test(tools.animation test_animation FOLDER python LABELS tools ENVIRONMENT ${tinyBuild} SLOW)

set(lessonFlags "")
if(NOT "lavapipe" IN_LIST STEPS_TEST_DRIVERS)
    message(STATUS "The lessons' commands will not be run: they need lavapipe.")
    set(lessonFlags --no-run)
endif()
add_test(NAME lessons COMMAND ${script} dev.lessons ${build} --check ${lessonFlags})
add_test(NAME mistakes.apply COMMAND ${script} dev.mistakes ${build} check)
set_tests_properties(lessons mistakes.apply PROPERTIES TIMEOUT 600)

foreach(id IN LISTS STEPS_CHAPTERS)
    add_test(NAME mistakes.${id} CONFIGURATIONS Full COMMAND ${script} dev.mistakes ${build} run ${id})
    set_tests_properties(mistakes.${id} PROPERTIES LABELS "slow;${id}" TIMEOUT 1800)
endforeach()

file(GLOB solved "${PROJECT_SOURCE_DIR}/assignments/*/solution")
list(TRANSFORM solved REPLACE ".*/([^/]+)/solution$" "\\1")
# A students' edition has no lists of equivalent mutants, since they quote the solutions.
if(EXISTS "${PROJECT_SOURCE_DIR}/tests/mutants")
    foreach(id IN LISTS STEPS_CHAPTERS solved)
        add_test(NAME mutants.${id} CONFIGURATIONS Full COMMAND ${script} dev.mutants ${build} --jobs 1 ${id})
        set_tests_properties(mutants.${id} PROPERTIES LABELS "slow;${id}" TIMEOUT 3600)
    endforeach()
endif()

# The table is about particular drivers.
cmake_host_system_information(RESULT release QUERY DISTRIB_VERSION_CODENAME)
if(STEPS_TOOLCHAIN OR release STREQUAL bookworm)
    add_test(NAME topics COMMAND ${script} topics ${build} CONFIGURATIONS Full)
    set_tests_properties(topics PROPERTIES LABELS slow TIMEOUT 900)
endif()

# It shares its build with sanitizers.thread.
add_test(NAME sanitizers.chapters CONFIGURATIONS Full
    COMMAND ${python} "${CMAKE_CURRENT_LIST_DIR}/verify_races.py" "${PROJECT_BINARY_DIR}")
set_tests_properties(sanitizers.chapters PROPERTIES LABELS slow TIMEOUT 3600 SKIP_RETURN_CODE 77
    RESOURCE_LOCK sanitized_thread ENVIRONMENT "PYTHONPATH=${tools}")

add_test(NAME lint COMMAND ${script} dev.lint ${build} CONFIGURATIONS Full)
set_tests_properties(lint PROPERTIES LABELS slow TIMEOUT 3600 SKIP_RETURN_CODE 77)

steps_start_early(sanitizers.chapters lint)
