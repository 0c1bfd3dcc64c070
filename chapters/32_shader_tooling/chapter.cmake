target_link_libraries(steps_32_shader_tooling PRIVATE
    glslang::glslang glslang::SPIRV glslang::glslang-default-resource-limits SPIRV-Tools-link
    "${STEPS_SPIRV_CROSS_LIBRARY}")
steps_use_system_header(steps_32_shader_tooling "${STEPS_SPIRV_CROSS_INCLUDE_DIR}" spirv_cross)

# This shader goes into the program as text, since the program compiles it.
set(starter "${PROJECT_SOURCE_DIR}/shaders/32_shader_tooling/starter.glsl")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${starter}")
file(READ "${starter}" text)
string(REGEX REPLACE " *// \\[(begin|end) [a-z-]+\\]\r?\n" "" text "${text}")
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/shaders/32_starter/shaders/starter.glsl.h" @ONLY CONTENT [[#pragma once
namespace steps::shaders {
inline constexpr const char* starterGlsl = R"glsl(@text@)glsl";
}
]])
target_include_directories(steps_32_shader_tooling PUBLIC "${PROJECT_BINARY_DIR}/shaders/32_starter")
