# Chapter 24's loader, on files that the tests write.
add_library(steps_gltf_writer STATIC exported.cpp writer.cpp)
steps_export_headers(steps_gltf_writer "${CMAKE_CURRENT_SOURCE_DIR}" exported.hpp writer.hpp)
target_link_libraries(steps_gltf_writer PUBLIC steps_base nlohmann_json::nlohmann_json
    PRIVATE $<TARGET_NAME_IF_EXISTS:steps_gltf_codecs>)
target_link_libraries(24_models_test PRIVATE steps_gltf_writer)
target_link_libraries(37_renderer_test PRIVATE steps_gltf_writer)
target_link_libraries(40_animation_test PRIVATE steps_gltf_writer)

if(NOT TARGET steps_gltf)
    return()
endif()
steps_record_commands(steps_gltf "${PROJECT_BINARY_DIR}/exercises/24_models/gltf" compile)
steps_add_test(gltf SOURCES forms_test.cpp lighting_test.cpp refusals_test.cpp LIBRARIES steps_gltf steps_gltf_writer
    LABELS 24_models)
set_target_properties(gltf_test PROPERTIES UNITY_BUILD ON)
steps_add_test(gltf_exported SOURCES exported_test.cpp LIBRARIES steps_gltf steps_gltf_writer LABELS 24_models)
steps_add_test(gltf_corruption SOURCES corruption_test.cpp LIBRARIES steps_gltf steps_gltf_writer
    DEPENDS 24_models 37_renderer LABELS 24_models)
add_dependencies(24_models_test gltf_test gltf_exported_test gltf_corruption_test)
