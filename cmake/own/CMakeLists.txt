# Builds an instructor's own assignments, in STEPS_OWN_FOLDER, against the libraries of the course's build. Nothing of
# theirs goes into that build. cmake/Export.cmake writes the settings, and tools/setup/build_own.sh uses them.
cmake_minimum_required(VERSION 3.25)
project(OwnAssignments LANGUAGES C CXX)

cmake_path(SET PROJECT_SOURCE_DIR NORMALIZE "${CMAKE_CURRENT_LIST_DIR}/../..")
list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
foreach(module Settings Libraries Headers Shaders Chapters Exercises Testing Assignments)
    include(${module})
endforeach()
find_package(Catch2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
include("${STEPS_COURSE_BUILD}/own/libraries.cmake")
add_custom_target(steps_simulator)
add_custom_target(vksteps_probe)

# A precompiled header cannot be imported.
file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
set(STEPS_PRECOMPILED own_precompiled)
add_library(own_precompiled STATIC "${PROJECT_BINARY_DIR}/precompiled.cpp")
target_precompile_headers(own_precompiled PRIVATE "${PROJECT_SOURCE_DIR}/common/precompiled.hpp")
target_link_libraries(own_precompiled PRIVATE steps_precompiled)

steps_add_assignments("${STEPS_OWN_FOLDER}/assignments")
