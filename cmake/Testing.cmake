# Registers tests with CTest.

# steps_register_test(<name> <target> [ENVIRONMENT <variable=value>] <steps_add_test's options>...)
#
# Registers a test program that is already built, perhaps once more under another name.
function(steps_register_test name target)
    cmake_parse_arguments(PARSE_ARGV 2 arg "PER_DRIVER;SLOW;VULKAN_HPP" "TIMEOUT;ENVIRONMENT"
        "SOURCES;LIBRARIES;DEPENDS;LABELS")
    set(timeout 300)
    if(arg_TIMEOUT)
        set(timeout ${arg_TIMEOUT})
    elseif(arg_SLOW)
        set(timeout 1800)
    endif()

    set(entries ${name})
    if(arg_PER_DRIVER AND STEPS_TEST_DRIVERS)
        list(TRANSFORM STEPS_TEST_DRIVERS PREPEND ${name}. OUTPUT_VARIABLE entries)
    endif()
    set(isSlow ${arg_SLOW})
    foreach(entry IN LISTS entries)
        set(onlyWhen "")
        set(labels ${arg_LABELS})
        if(isSlow)
            set(onlyWhen CONFIGURATIONS Full)
            list(APPEND labels slow)
        endif()
        set(isSlow TRUE) # The quick suite takes only the first driver.
        add_test(NAME ${entry} COMMAND ${target} ${onlyWhen})
        set_tests_properties(${entry} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT ${timeout} LABELS "${labels}"
            ENVIRONMENT "${arg_ENVIRONMENT}")
        if(entry MATCHES "\\.(lavapipe|swiftshader)$")
            set_property(TEST ${entry} APPEND PROPERTY ENVIRONMENT STEPS_TEST_DRIVER=${CMAKE_MATCH_1})
        endif()
    endforeach()
endfunction()

# steps_add_test(<name> SOURCES <file>... [LIBRARIES <target>...] [DEPENDS <target>...] [LABELS <label>...]
#                [TIMEOUT <seconds>] [PER_DRIVER] [SLOW] [VULKAN_HPP])
#
# Builds the target <name>_test into tests/, and registers it as <name>.
#   DEPENDS      programs that the test runs
#   PER_DRIVER   registers <name>.lavapipe and <name>.swiftshader instead, for those that are installed; the second
#                is a slow check
#   SLOW         runs only under `ctest -C Full`
#   VULKAN_HPP   links common/ and shares its precompiled header
function(steps_add_test name)
    steps_build_test(${name} ${ARGN})
    steps_register_test(${name} ${name}_test ${ARGN})
endfunction()

# The same, but CTest is not told.
function(steps_build_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "PER_DRIVER;SLOW;VULKAN_HPP" "TIMEOUT" "SOURCES;LIBRARIES;DEPENDS;LABELS")
    if(arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "steps_add_test(${name}) does not know: ${arg_UNPARSED_ARGUMENTS}")
    endif()

    add_executable(${name}_test ${arg_SOURCES})
    target_link_libraries(${name}_test PRIVATE steps_test_support ${arg_LIBRARIES})
    set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
    add_dependencies(${name}_test steps_simulator vksteps_probe ${arg_DEPENDS})
    if(arg_VULKAN_HPP)
        steps_use_vulkan_hpp(${name}_test)
    endif()
endfunction()

# steps_add_python_test(<name> <module or class> [SLOW] [TIMEOUT <seconds>] [FOLDER <folder>] [LABELS <label>...]
#                       [ENVIRONMENT <variable=value>...])
#
# Runs unittest in FOLDER, which is the calling file's by default. Where it skips a case, CTest reports a skip.
function(steps_add_python_test name module)
    cmake_parse_arguments(PARSE_ARGV 2 arg SLOW "TIMEOUT;FOLDER" "LABELS;ENVIRONMENT")
    set(onlyWhen "")
    if(arg_SLOW)
        set(onlyWhen CONFIGURATIONS Full)
        list(APPEND arg_LABELS slow)
    endif()
    if(NOT arg_TIMEOUT)
        set(arg_TIMEOUT 900)
    endif()
    cmake_path(APPEND CMAKE_CURRENT_LIST_DIR "${arg_FOLDER}" OUTPUT_VARIABLE folder)
    # -B keeps __pycache__ out of the source, and -v has the reason for a skip printed.
    add_test(NAME ${name} COMMAND "${Python3_EXECUTABLE}" -B -m unittest -v ${module} ${onlyWhen}
        WORKING_DIRECTORY "${folder}")
    set(environment ${arg_ENVIRONMENT} "STEPS_COMMAND=${PROJECT_BINARY_DIR}/bin/vksteps"
        "VKSTEPS_BUILD_DIR=${PROJECT_BINARY_DIR}" "STEPS_TOOLCHAIN=${STEPS_TOOLCHAIN}"
        "PYTHONPATH=${PROJECT_SOURCE_DIR}/tools:${PROJECT_SOURCE_DIR}/tests/tools:${PROJECT_SOURCE_DIR}/tests")
    set_tests_properties(${name} PROPERTIES LABELS "${arg_LABELS}" TIMEOUT ${arg_TIMEOUT} ENVIRONMENT "${environment}"
        SKIP_REGULAR_EXPRESSION "\nOK \\(skipped=[0-9]+\\)\n$")
endfunction()

# steps_start_early(<test>...)
#
# For long tests. Started late, one of them would run on alone and leave cores idle.
function(steps_start_early)
    set_tests_properties(${ARGN} PROPERTIES COST 1000)
endfunction()
