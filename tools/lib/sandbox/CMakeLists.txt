# Runs students' code, for the command and for the assignments' tests.
add_library(steps_sandbox STATIC sandbox.cpp)
if(UNIX)
    target_sources(steps_sandbox PRIVATE bubblewrap.cpp confined.cpp stranger.cpp view.cpp)
endif()
steps_export_headers(steps_sandbox "${CMAKE_CURRENT_SOURCE_DIR}" sandbox.hpp)
target_link_libraries(steps_sandbox PUBLIC steps_process PRIVATE steps_formats steps_layers)
set_target_properties(steps_sandbox PROPERTIES UNITY_BUILD ON)

find_path(STEPS_SECCOMP_INCLUDE_DIR seccomp.h)
find_library(STEPS_SECCOMP_LIBRARY seccomp)
set(warden "${PROJECT_BINARY_DIR}/bin/vksteps_warden")
target_compile_definitions(steps_sandbox PRIVATE STEPS_WARDEN="${warden}")
if(NOT STEPS_SECCOMP_INCLUDE_DIR OR NOT STEPS_SECCOMP_LIBRARY)
    message(STATUS "Grading has no sandbox: that needs Linux and libseccomp.")
    return()
endif()

add_executable(vksteps_warden warden/main.cpp warden/restrictions.cpp warden/usage.cpp)
target_include_directories(vksteps_warden SYSTEM PRIVATE "${STEPS_SECCOMP_INCLUDE_DIR}")
# It looks 50 times a second.
target_compile_options(vksteps_warden PRIVATE -O2)
target_link_libraries(vksteps_warden PRIVATE "${STEPS_SECCOMP_LIBRARY}")
set_target_properties(vksteps_warden PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>" UNITY_BUILD ON)
