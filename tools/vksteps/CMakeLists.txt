find_package(nlohmann_json 3 QUIET)
if(NOT nlohmann_json_FOUND)
    message(STATUS "The vksteps command is left out: it needs nlohmann-json")
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp verbs/*.cpp)
if(WIN32)
    list(FILTER sources EXCLUDE REGEX "/(ruling|simulate|simulation|virtual_display)\\.cpp$")
endif()
add_library(steps_command STATIC ${sources})
target_include_directories(steps_command PUBLIC .)
steps_export_headers(steps_command "${PROJECT_SOURCE_DIR}/tools/teach" arguments.hpp)
target_link_libraries(steps_command PUBLIC
    steps_sandbox steps_profiles CLI11::CLI11 steps_formats nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(steps_command PRIVATE
    STEPS_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
    STEPS_BUILD_FOLDER="${PROJECT_BINARY_DIR}"
    STEPS_LAVAPIPE="${STEPS_LAVAPIPE}"
    STEPS_VALIDATION_FOLDER="$<IF:$<BOOL:${STEPS_CURRENT_VALIDATION}>,${STEPS_CURRENT_VALIDATION},${STEPS_SYSTEM_VALIDATION}>"
    STEPS_CURRENT_VALIDATION="${STEPS_CURRENT_VALIDATION}"
    STEPS_VULKAN_INCLUDE="${Vulkan_INCLUDE_DIR}"
    STEPS_VULKAN_REGISTRY="${STEPS_VULKAN_REGISTRY}"
    STEPS_ARCHIVER="${CMAKE_AR}"
    STEPS_CMAKE="${CMAKE_COMMAND}"
    STEPS_CXX="${CMAKE_CXX_COMPILER}"
    STEPS_GLSLANG="${STEPS_GLSLANG}")

# A new user waits for this before the first chapter. Compiled as one, the files share the cost of their headers.
set_target_properties(steps_command PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

add_executable(vksteps main.cpp ${STEPS_UTF8_MANIFEST})
target_link_libraries(vksteps PRIVATE steps_command)
set_target_properties(vksteps PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>")
