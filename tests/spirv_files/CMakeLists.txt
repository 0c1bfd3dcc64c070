# Chapter 32's loader for ready SPIR-V. The sanitizers run this too.
if(NOT TARGET steps_32_shader_tooling)
    return()
endif()
steps_add_test(spirv_files SOURCES files_test.cpp LIBRARIES steps_32_shader_tooling steps_oracles SPIRV-Tools-link
    DEPENDS 32_shader_tooling LABELS 32_shader_tooling VULKAN_HPP)
target_include_directories(spirv_files_test PRIVATE "${PROJECT_SOURCE_DIR}/tests/chapters")
add_dependencies(32_shader_tooling_test spirv_files_test)
