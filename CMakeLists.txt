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

# The command and the tests start other programs, which so far is written for POSIX only.
if(UNIX)
    include(Drivers)
    steps_find_drivers()
    add_subdirectory(tools/process)
    add_subdirectory(tools/sandbox)
    add_subdirectory(tools/vksteps)
    add_subdirectory(tools/teach)
    if(STEPS_BUILD_TESTS)
        enable_testing()
        add_subdirectory(tests)
    endif()
endif()
