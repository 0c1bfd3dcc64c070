#!/usr/bin/env bash
# prefix.sh: fills $STEPS_MINGW_PREFIX with MinGW and the course's libraries for Windows, from Debian's packages.
# It downloads and builds in the working directory.
set -euo pipefail

here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=tests/toolchains/apt_mirror.sh
source "$here/../apt_mirror.sh"
prefix=$STEPS_MINGW_PREFIX
cross=(-G Ninja --toolchain "$here/mingw.cmake" --install-prefix "$prefix")

# MinGW is Debian 13's. The standard library of Debian 12's takes a path's bytes for Latin-1.
download() {
    local package
    use_releases "deb trixie" "deb-src trixie" "deb-src bookworm"
    other_apt source glfw3/bookworm imgui/bookworm vulkan-loader/trixie libpng1.6/trixie libjpeg-turbo/trixie \
        libexif/trixie pugixml/trixie
    for package in g++-mingw-w64-x86-64-posix gcc-mingw-w64-x86-64-posix mingw-w64-x86-64-dev mingw-w64-common \
        libz-mingw-w64-dev; do
        other_apt download "$package/trixie"
        dpkg-deb --extract "$package"_*.deb "$prefix/mingw"
    done
}

# header_only PACKAGE DEFINITION TARGET...
header_only() {
    local target folder=$prefix/share/cmake/$1
    mkdir -p "$folder"
    for target in "${@:3}"; do
        echo "if(NOT TARGET $target)
            add_library($target INTERFACE IMPORTED)
            set_target_properties($target PROPERTIES INTERFACE_COMPILE_DEFINITIONS \"$2\"
                INTERFACE_INCLUDE_DIRECTORIES \"$prefix/include\")
            endif()"
    done >"$folder/$1Config.cmake"
    echo 'set(PACKAGE_VERSION_COMPATIBLE TRUE)' >"$folder/$1ConfigVersion.cmake"
}

# These libraries are headers alone, or can be used so. Only these may be seen of the system's.
borrow_headers() {
    ln -sf /usr/include/{CLI,fmt,glm,imgui,nlohmann,rapidjson,renderdoc_app.h,stb,tiny_gltf.h,toml++} \
        /usr/include/{utf8cpp,vk_video,vulkan} "$prefix/include"
    ln -sf /usr/share/vulkan "$prefix/share"
    header_only CLI11 "" CLI11::CLI11
    header_only fmt FMT_HEADER_ONLY fmt::fmt
    header_only glm "" glm::glm
    header_only nlohmann_json "" nlohmann_json::nlohmann_json
    header_only tomlplusplus "" tomlplusplus::tomlplusplus
    # These take too long to build, so chapter 32 is compiled and not linked.
    ln -sf /usr/include/{glslang,spirv-tools,spirv_cross} "$prefix/include"
    header_only glslang "" glslang::{glslang,SPIRV,glslang-default-resource-limits}
    header_only SPIRV-Tools-link "" SPIRV-Tools-link
    ar rc "$prefix/lib/libspirv-cross-core.a"
}

# build_library SOURCE [CMAKE FLAGS...]
build_library() {
    cmake -S "$1" -B "$1/for_windows" "${cross[@]}" -DBUILD_SHARED_LIBS=OFF "${@:2}"
    cmake --build "$1/for_windows" --target install
}

build_picture_libraries() {
    local zlib=$prefix/mingw/usr/x86_64-w64-mingw32 exif=(libexif-*/)
    cp "$zlib"/include/{zlib,zconf}.h "$prefix/include"
    cp "$zlib/lib/libz.a" "$prefix/lib"
    build_library libpng1.6-*/ -DPNG_SHARED=OFF -DPNG_TESTS=OFF -DPNG_TOOLS=OFF "-DZLIB_LIBRARY=$prefix/lib/libz.a" \
        "-DZLIB_INCLUDE_DIR=$prefix/include"
    build_library libjpeg-turbo-*/ -DENABLE_SHARED=OFF -DWITH_SIMD=OFF -DCMAKE_SYSTEM_PROCESSOR=x86_64
    # libexif has no CMake build of its own.
    echo '#define GETTEXT_PACKAGE "libexif"' >"${exif[0]}/config.h"
    echo '#include <stdint.h>' >"${exif[0]}/libexif/_stdint.h"
    # shellcheck disable=SC2016 # The variable is CMake's.
    printf '%s\n' 'cmake_minimum_required(VERSION 3.25)' 'project(exif C)' 'file(GLOB_RECURSE sources libexif/*.c)' \
        'add_library(exif STATIC ${sources})' 'include_directories(.)' 'install(TARGETS exif)' \
        'install(DIRECTORY libexif TYPE INCLUDE FILES_MATCHING PATTERN *.h)' >"${exif[0]}/CMakeLists.txt"
    build_library "${exif[0]}"
}

build_imgui() {
    local source=(imgui-*/)
    printf '%s\n' 'cmake_minimum_required(VERSION 3.25)' 'project(imgui CXX)' \
        'add_library(imgui STATIC imgui.cpp imgui_draw.cpp imgui_tables.cpp imgui_widgets.cpp)' \
        "target_include_directories(imgui PRIVATE \"$prefix/include\" \"$prefix/include/stb\")" \
        'install(TARGETS imgui)' >"${source[0]}/CMakeLists.txt"
    build_library "${source[0]}"
}

# Khronos's loader, as Windows has it, since Wine's own takes no layers. Wine tells every program that it is elevated,
# so this one has to be built to heed its variables even then.
build_loader() {
    local source=(vulkan-loader-*/)
    cmake -S "${source[0]}/vulkan-headers" -B headers -G Ninja --install-prefix "$PWD/headers/usr" \
        -DVULKAN_HEADERS_ENABLE_MODULE=OFF -DVULKAN_HEADERS_ENABLE_TESTS=OFF
    cmake --install headers
    mkdir -p "${source[0]}/loader/generated"
    python3 -B "${source[0]}/scripts/generate_source.py" "$PWD/headers/usr/share/vulkan/registry" --incremental
    : >"${source[0]}/loader/loader.rc" # It only gives the version, and needs a preprocessor.
    cmake -S "${source[0]}" -B loader "${cross[@]}" "-DVulkanHeaders_DIR=$PWD/headers/usr/share/cmake/VulkanHeaders" \
        -DUSE_MASM=OFF -DCMAKE_C_FLAGS=-DLOADER_USE_UNSAFE_FILE_SEARCH
    cmake --build loader --target install
}

mkdir -p "$prefix"/{include,lib,share}
borrow_headers
download
build_library glfw3-*/ -DGLFW_BUILD_EXAMPLES=OFF -DGLFW_BUILD_TESTS=OFF -DGLFW_BUILD_DOCS=OFF
build_library pugixml-*/
build_picture_libraries
build_imgui
build_loader
