#!/usr/bin/env bash
# mingw.sh FOLDER: builds the chapters and the simulator for Windows, with warnings as errors, and runs them under Wine.
# FOLDER keeps the work for the next run. Beyond `./vksteps setup --full`, it needs the packages below.
set -euo pipefail

here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=tests/toolchains/apt_mirror.sh
source "$here/apt_mirror.sh"
packages=(wine wine64 dpkg-dev)
if ! dpkg-query --status "${packages[@]}" >/dev/null; then
    echo "error: first run: apt-get install --no-install-recommends ${packages[*]}" >&2
    exit 1
fi
mkdir -p -- "${1:?name a folder to work in}"
cd -- "$1"
export LC_ALL=C.UTF-8 STEPS_MINGW_PREFIX=$PWD/prefix WINEPREFIX=$PWD/wine WINEDEBUG=-all
# No offers to install, and no debugger to wait for. Wine's XInput has a thread that may crash once GLFW unloads it.
export WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe,xinput1_4,xinput1_3,xinput9_1_0,xinput1_2,xinput1_1='
cross=(-G Ninja --toolchain "$here/mingw.cmake")

# MinGW is Debian 13's. The standard library of Debian 12's takes a path's bytes for Latin-1.
download() {
    local from
    from="[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(debian_mirror)"
    printf '%s\n' "deb $from trixie main" "deb-src $from bookworm main" >sources.list
    mkdir -p lists/partial
    # Lists of its own, so that this machine's apt never learns of them.
    local package apt=(apt-get -qq -o "Dir::Etc::sourcelist=$PWD/sources.list" -o Dir::Etc::sourceparts=-
        -o "Dir::State::lists=$PWD/lists" -o "Dir::Cache=$PWD")
    "${apt[@]}" update
    "${apt[@]}" source glfw3
    for package in g++-mingw-w64-x86-64-posix gcc-mingw-w64-x86-64-posix mingw-w64-x86-64-dev mingw-w64-common; do
        "${apt[@]}" download "$package/trixie"
        dpkg-deb --extract "$package"_*.deb prefix/mingw
    done
}

build_glfw() {
    cmake -S glfw3-*/ -B glfw "${cross[@]}" --install-prefix "$STEPS_MINGW_PREFIX" \
        -DGLFW_BUILD_EXAMPLES=OFF -DGLFW_BUILD_TESTS=OFF -DGLFW_BUILD_DOCS=OFF
    cmake --build glfw --target install
}

# header_only PACKAGE TARGET [DEFINITION]
header_only() {
    mkdir -p "prefix/share/cmake/$1"
    echo "add_library($2 INTERFACE IMPORTED)
        set_target_properties($2 PROPERTIES INTERFACE_COMPILE_DEFINITIONS \"${3:-}\"
            INTERFACE_INCLUDE_DIRECTORIES \"$STEPS_MINGW_PREFIX/include\")" >"prefix/share/cmake/$1/$1Config.cmake"
    echo 'set(PACKAGE_VERSION_COMPATIBLE TRUE)' >"prefix/share/cmake/$1/$1ConfigVersion.cmake"
}

# The other libraries are headers alone, or can be used so. Only these may be seen of the system's.
fill_prefix() {
    mkdir -p prefix/{include,lib,share}
    ln -sf /usr/include/{CLI,fmt,glm,nlohmann,stb,tiny_gltf.h,toml++,vk_video,vulkan} prefix/include
    ln -sf /usr/share/vulkan prefix/share
    header_only CLI11 CLI11::CLI11
    header_only fmt fmt::fmt FMT_HEADER_ONLY
    header_only glm glm::glm
    header_only nlohmann_json nlohmann_json::nlohmann_json
    header_only tomlplusplus tomlplusplus::tomlplusplus
    { echo EXPORTS && sed -n 's/^VKAPI_ATTR .* VKAPI_CALL \(vk\w*\)(/\1/p' /usr/include/vulkan/vulkan_core.h; } >vulkan.def
    llvm-dlltool-19 -m i386:x86-64 --input-def vulkan.def --dllname vulkan-1.dll --output-lib prefix/lib/libvulkan-1.a
}

if [[ ! -f prefix/lib/libglfw3.a ]]; then
    fill_prefix
    download
    build_glfw
fi
cmake -S "$here/../.." -B build "${cross[@]}" -DCMAKE_PREFIX_PATH=/ -DCMAKE_BUILD_TYPE=None -DSTEPS_WARNINGS_AS_ERRORS=ON
cmake --build build -- -k 0

# Wine has a loader of its own, which loads no layer built for Windows. It hands over to this system's, and so to the
# layers of the course's own build.
vksteps=$here/../../vksteps
under_wine() {
    "$vksteps" simulate plain --screenshot wine.png -- wine "$@" --size 160x120 --frames 3
}
# Wine's server keeps to the first display that it sees.
coproc Xvfb -displayfd 1 -nolisten tcp -noreset
trap 'wineserver --kill; kill "$COPROC_PID"' EXIT
read -r display <&"${COPROC[0]}"
export DISPLAY=:$display
wineboot --init
for program in build/bin/*.exe build/bin/c/14_*.exe; do
    case $program in
    # The first three need libraries that are not built here, and the last a newer driver.
    */32_* | */35_* | */37_* | */36_*) echo "not run: $program" ;;
    */0[1-6]_* | */12_*) "$vksteps" simulate plain -- wine "$program" | tail -n 1 ;;
    *) under_wine "$program" | tail -n 1 ;;
    esac
done

picture=$here/../references/14_graphics_pipeline.png
mkdir -p 'größe 画'
cp "$picture" 'größe 画/ü.png'
under_wine build/bin/19_textures.exe --texture 'größe 画/ü.png'
"$vksteps" run 19 --texture "$picture" --size 160x120 --frames 3 --screenshot native.png
cmp wine.png native.png
rm -rf 'größe 画/cache'
under_wine build/bin/34_pipeline_cache.exe --cache 'größe 画/cache'
find 'größe 画/cache' -type f | grep .
echo "The chapters work under Wine."
