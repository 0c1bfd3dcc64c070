cmake_minimum_required(VERSION 3.25)
project(VulkanSteps VERSION 0.1.0 DESCRIPTION "A Vulkan course whose every step is tested" LANGUAGES C CXX)

if(NOT PROJECT_IS_TOP_LEVEL)
    include(cmake/AsLibrary.cmake)
    return()
endif()

option(STEPS_BUILD_TESTS "Build the tests, where Catch2 is installed" ON)
option(STEPS_WARNINGS_AS_ERRORS "Stop at compiler warnings, as CI does" OFF)

include(cmake/Course.cmake)
include(Package)

include(Drivers)
steps_find_drivers()

# On Windows the command is built only when asked for, since no chapter should depend on how a compiler takes to it.
set(onRequest "")
if(WIN32)
    set(onRequest EXCLUDE_FROM_ALL)
endif()
add_subdirectory(tools/process ${onRequest})
add_subdirectory(tools/sandbox ${onRequest})
add_subdirectory(tools/vksteps ${onRequest})

if(UNIX)
    add_subdirectory(tools/teach)
    if(STEPS_BUILD_TESTS)
        enable_testing()
        add_subdirectory(tests)
    endif()
elseif(CMAKE_CROSSCOMPILING AND STEPS_BUILD_TESTS)
    add_subdirectory(tests/toolchains/windows EXCLUDE_FROM_ALL)
endif()
