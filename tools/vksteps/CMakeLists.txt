find_package(nlohmann_json 3 QUIET)
if(NOT nlohmann_json_FOUND)
    message(STATUS "The vksteps command is left out: it needs nlohmann-json")
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp verbs/*.cpp)
add_executable(vksteps main.cpp ${sources})
target_include_directories(vksteps PRIVATE .)
target_link_libraries(vksteps PRIVATE
    steps_process steps_profiles CLI11::CLI11 steps_formats nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(vksteps PRIVATE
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
set_target_properties(vksteps PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>" UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
