find_package(LibArchive QUIET)
find_path(STEPS_NETTLE_INCLUDE_DIR nettle/sha2.h)
find_library(STEPS_NETTLE_LIBRARY nettle)
# The command looks for this file before it asks for the target.
set(enabled "${CMAKE_CURRENT_BINARY_DIR}/enabled")
if(NOT LibArchive_FOUND OR NOT STEPS_NETTLE_INCLUDE_DIR OR NOT STEPS_NETTLE_LIBRARY)
    message(STATUS "The instructor's verbs are left out: they need libarchive and Nettle")
    file(REMOVE "${enabled}")
    return()
endif()
file(TOUCH "${enabled}")

file(GLOB sources CONFIGURE_DEPENDS actions/*.cpp edition/*.cpp gradebook/*.cpp intake/*.cpp marking/*.cpp reports/*.cpp)
add_executable(vksteps_teach main.cpp ${sources})
target_include_directories(vksteps_teach PRIVATE .)
target_include_directories(vksteps_teach SYSTEM PRIVATE "${STEPS_NETTLE_INCLUDE_DIR}")
target_link_libraries(vksteps_teach PRIVATE
    steps_course CLI11::CLI11 pugixml::pugixml LibArchive::LibArchive "${STEPS_NETTLE_LIBRARY}")
if(TARGET vksteps_warden)
    add_dependencies(vksteps_teach vksteps_warden)
endif()
set_target_properties(vksteps_teach PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>" UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
