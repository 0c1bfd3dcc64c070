# Finds what the tests run on, and registers tests with CTest.

# steps_find_test_tools()
#
# Sets STEPS_TEST_DRIVERS to the software drivers that are installed, and the STEPS_* paths that the test environment
# is made from. Nothing is cached, so configuring again notices what has been installed or removed since.
macro(steps_find_test_tools)
    set(STEPS_CHROMIUM_FOLDER /usr/lib/chromium CACHE PATH "Where SwiftShader and a current validation layer are")
    set(vulkanFolders "$ENV{VULKAN_SDK}/share/vulkan" /usr/local/share/vulkan /usr/share/vulkan
        /opt/homebrew/share/vulkan)
    find_file(STEPS_LAVAPIPE NAMES lvp_icd.${CMAKE_SYSTEM_PROCESSOR}.json lvp_icd.json
        PATHS ${vulkanFolders} PATH_SUFFIXES icd.d NO_DEFAULT_PATH NO_CACHE)
    find_file(STEPS_SWIFTSHADER vk_swiftshader_icd.json PATHS "${STEPS_CHROMIUM_FOLDER}" NO_DEFAULT_PATH NO_CACHE)
    find_path(STEPS_SYSTEM_VALIDATION VkLayer_khronos_validation.json
        PATHS ${vulkanFolders} PATH_SUFFIXES explicit_layer.d NO_DEFAULT_PATH NO_CACHE)
    find_file(chromiumValidation libVkLayer_khronos_validation.so
        PATHS "${STEPS_CHROMIUM_FOLDER}" NO_DEFAULT_PATH NO_CACHE)

    foreach(path IN ITEMS STEPS_LAVAPIPE STEPS_SWIFTSHADER STEPS_SYSTEM_VALIDATION)
        if(NOT ${path})
            set(${path} "")
        endif()
    endforeach()

    set(STEPS_TEST_DRIVERS "")
    if(STEPS_LAVAPIPE)
        list(APPEND STEPS_TEST_DRIVERS lavapipe)
    endif()
    if(STEPS_SWIFTSHADER)
        list(APPEND STEPS_TEST_DRIVERS swiftshader)
    endif()

    # Chromium ships the library alone, and the loader finds a layer only through a manifest.
    set(STEPS_CURRENT_VALIDATION "")
    if(chromiumValidation)
        set(STEPS_CURRENT_VALIDATION "${PROJECT_BINARY_DIR}/validation")
        configure_file("${PROJECT_SOURCE_DIR}/tests/support/validation_layer.json.in"
            "${STEPS_CURRENT_VALIDATION}/VkLayer_khronos_validation.json" @ONLY)
    endif()
endmacro()

# steps_add_test(<name> SOURCES <file>... [LIBRARIES <target>...] [DEPENDS <target>...] [LABELS <label>...]
#                [TIMEOUT <seconds>] [PER_DRIVER] [SLOW] [VULKAN_HPP])
#
# Builds the target <name>_test into tests/, and registers it as <name>.
#   DEPENDS      programs that the test runs
#   PER_DRIVER   registers <name>.lavapipe and <name>.swiftshader instead, for those that are installed
#   SLOW         runs only under `ctest -C Full`
#   VULKAN_HPP   links common/ and shares its precompiled header
function(steps_add_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "PER_DRIVER;SLOW;VULKAN_HPP" "TIMEOUT" "SOURCES;LIBRARIES;DEPENDS;LABELS")
    if(arg_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "steps_add_test(${name}) does not know: ${arg_UNPARSED_ARGUMENTS}")
    endif()

    add_executable(${name}_test ${arg_SOURCES})
    target_link_libraries(${name}_test PRIVATE steps_test_support ${arg_LIBRARIES})
    set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
    add_dependencies(${name}_test steps_simulator ${arg_DEPENDS})
    if(arg_VULKAN_HPP)
        steps_use_vulkan_hpp(${name}_test)
    endif()

    set(timeout 300)
    set(onlyWhen "")
    if(arg_SLOW)
        set(timeout 1800)
        set(onlyWhen CONFIGURATIONS Full)
        list(APPEND arg_LABELS slow)
    endif()
    if(arg_TIMEOUT)
        set(timeout ${arg_TIMEOUT})
    endif()

    set(entries ${name})
    if(arg_PER_DRIVER AND STEPS_TEST_DRIVERS)
        list(TRANSFORM STEPS_TEST_DRIVERS PREPEND ${name}. OUTPUT_VARIABLE entries)
    endif()
    foreach(entry IN LISTS entries)
        add_test(NAME ${entry} COMMAND ${name}_test ${onlyWhen})
        set_tests_properties(${entry} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT ${timeout} LABELS "${arg_LABELS}")
        if(entry MATCHES "\\.(lavapipe|swiftshader)$")
            set_tests_properties(${entry} PROPERTIES ENVIRONMENT STEPS_TEST_DRIVER=${CMAKE_MATCH_1})
        endif()
    endforeach()
endfunction()
