file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB headers CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.hpp)
add_library(steps_course STATIC ${sources})
steps_export_headers(steps_course "${CMAKE_CURRENT_SOURCE_DIR}" ${headers})
target_link_libraries(steps_course PUBLIC
    steps_sandbox steps_simulate steps_variant nlohmann_json::nlohmann_json Threads::Threads PRIVATE pugixml::pugixml)
target_compile_definitions(steps_course PRIVATE
    STEPS_SHADER_STAGES="${STEPS_SHADER_STAGES}" STEPS_VULKAN_REGISTRY="${STEPS_VULKAN_REGISTRY}"
    STEPS_ARCHIVER="${CMAKE_AR}" STEPS_CMAKE="${CMAKE_COMMAND}")
# A new user waits for this before the first chapter. Compiled as one, the files share the cost of their headers.
set_target_properties(steps_course PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS verbs.txt)
file(STRINGS verbs.txt verbs REGEX "^[a-z]")
list(TRANSFORM verbs REPLACE "^([a-z]+) *\\| ([a-z.]+) *\\|.*\\|(.*)\\| (.*)$" [[{"\1", "\2", "\3", "\4"}]])
list(JOIN verbs ",\n" verbs)
configure_file(verbs.hpp.in "${PROJECT_BINARY_DIR}/include/steps_course/course/verbs.hpp" @ONLY)
