cmake_minimum_required(VERSION 3.25)
project(VulkanSteps VERSION 0.1.0 DESCRIPTION "A Vulkan course whose every step is tested" LANGUAGES C CXX)

option(STEPS_BUILD_TESTS "Build the tests, where Catch2 is installed" ${PROJECT_IS_TOP_LEVEL})
option(STEPS_WARNINGS_AS_ERRORS "Stop at compiler warnings, as CI does" OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(Settings)
include(Headers)
include(Shaders)
include(Chapters)

find_package(Vulkan 1.3.239 REQUIRED)
find_package(glfw3 3.3 REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(common)
add_subdirectory(tools/formats)
add_subdirectory(tools/simulator)
steps_add_chapters("${PROJECT_SOURCE_DIR}/chapters")

# The command and the tests start other programs, which so far is written for POSIX only.
if(UNIX)
    add_subdirectory(tools/process)
    add_subdirectory(tools/vksteps)
    if(STEPS_BUILD_TESTS)
        enable_testing()
        add_subdirectory(tests)
    endif()
endif()
