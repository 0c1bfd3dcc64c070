cmake_minimum_required(VERSION 3.25)
project(triangle LANGUAGES CXX)

find_package(Vulkan 1.3.239 REQUIRED)
find_package(glfw3 3.3 REQUIRED)
find_program(GLSLANG NAMES glslang glslangValidator HINTS "$ENV{VULKAN_SDK}/bin" REQUIRED)

add_executable(triangle main.cpp)
target_compile_features(triangle PRIVATE cxx_std_20)
target_link_libraries(triangle PRIVATE Vulkan::Vulkan glfw ${CMAKE_DL_LIBS})
target_compile_definitions(triangle PRIVATE
    VULKAN_HPP_NO_STRUCT_CONSTRUCTORS # allows {.field = value} for Vulkan's structs
    VK_ENABLE_BETA_EXTENSIONS         # declares the portability subset, which macOS needs
    SHADER_FOLDER="${PROJECT_BINARY_DIR}/shaders")

# Compiles shaders/NAME to SPIR-V, as shaders/NAME.spv in the build folder.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/shaders")
foreach(shader IN ITEMS triangle.vert triangle.frag)
    set(source "${PROJECT_SOURCE_DIR}/shaders/${shader}")
    set(spirv "${PROJECT_BINARY_DIR}/shaders/${shader}.spv")
    add_custom_command(OUTPUT "${spirv}" DEPENDS "${source}" VERBATIM
        COMMAND "${GLSLANG}" --quiet -g --target-env vulkan1.3 -o "${spirv}" "${source}")
    target_sources(triangle PRIVATE "${spirv}")
endforeach()
