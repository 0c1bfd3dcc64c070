# The glTF loader is a library of its own, which needs tinygltf and no Vulkan. Without tinygltf, the chapter still
# draws its own scene.
set(gltf "${CMAKE_CURRENT_LIST_DIR}/gltf")
find_path(STEPS_TINYGLTF_INCLUDE_DIR tiny_gltf.h PATHS ${STEPS_SYSTEM_INCLUDE})
find_library(STEPS_TINYGLTF_LIBRARY tinygltf)
find_package(nlohmann_json 3 REQUIRED)

add_library(steps_gltf_missing STATIC "${gltf}/missing.cpp")
target_link_libraries(steps_gltf_missing PUBLIC steps_base)
if(NOT STEPS_TINYGLTF_INCLUDE_DIR)
    message(STATUS "Chapter 24 cannot load files: it needs tinygltf. Install it, then configure again.")
    target_link_libraries(steps_24_models PUBLIC steps_gltf_missing)
    return()
endif()

add_library(steps_gltf STATIC "${gltf}/accessors.cpp" "${gltf}/document.cpp" "${gltf}/geometry.cpp"
    "${gltf}/load.cpp" "${gltf}/materials.cpp" "${gltf}/nodes.cpp" "${gltf}/pose.cpp" "${gltf}/screening.cpp")
steps_export_headers(steps_gltf "${CMAKE_CURRENT_LIST_DIR}" model.hpp)
steps_use_system_header(steps_gltf "${STEPS_TINYGLTF_INCLUDE_DIR}" tiny_gltf.h)
target_link_libraries(steps_gltf PUBLIC steps_base PRIVATE nlohmann_json::nlohmann_json)
set_target_properties(steps_gltf PROPERTIES UNITY_BUILD ON)
target_link_libraries(steps_24_models PUBLIC steps_gltf)

# Where tinygltf comes as a header alone, we compile it. -DSTEPS_TINYGLTF_LIBRARY=OFF asks for that.
if(STEPS_TINYGLTF_LIBRARY)
    target_link_libraries(steps_gltf PRIVATE "${STEPS_TINYGLTF_LIBRARY}")
else()
    set(implementation "${PROJECT_BINARY_DIR}/tinygltf.cpp")
    file(CONFIGURE OUTPUT "${implementation}"
        CONTENT "#include <nlohmann/json.hpp>\n#define TINYGLTF_IMPLEMENTATION\n#include <tiny_gltf.h>\n")
    target_sources(steps_gltf PRIVATE "${implementation}")
    set_source_files_properties("${implementation}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    target_compile_definitions(steps_gltf PRIVATE
        TINYGLTF_NO_INCLUDE_JSON TINYGLTF_NO_STB_IMAGE TINYGLTF_NO_STB_IMAGE_WRITE)
endif()
