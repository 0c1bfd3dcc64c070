#!/usr/bin/env bash
# Builds the chapters, the simulator and the command for Windows, with warnings as errors, and runs them under Wine.
# It needs Debian 12, and keeps its work in the folder build-system, whose chapters give the pictures to compare with.
set -eo pipefail

here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
repo=$(realpath -- "$here/../../..")
# shellcheck source=tools/setup/build.sh
source "$repo/tools/setup/build.sh"
# shellcheck source=tools/setup/packages.sh
source "$repo/tools/setup/packages.sh"
provide_packages "$repo/tools/setup/packages.txt" wine
export VKSTEPS_TOOLCHAIN=system VKSTEPS_BUILD_DIR=${VKSTEPS_BUILD_DIR:-$repo/build-system}
"$repo/vksteps" setup --full

export STEPS_BUILD STEPS_MINGW_PREFIX LC_ALL=C.UTF-8
STEPS_BUILD=$(realpath -- "$VKSTEPS_BUILD_DIR")
STEPS_MINGW_PREFIX=$STEPS_BUILD/windows/prefix
chapters=("$repo"/chapters/*)
build_targets "$STEPS_BUILD" vksteps "${chapters[@]##*/}"
mkdir -p "$STEPS_BUILD/windows"
cd "$STEPS_BUILD/windows"

if ! cmp --silent "$here/prefix.sh" prefix/made_by; then
    rm -rf prefix downloads build
    mkdir downloads
    (cd downloads && "$here/prefix.sh") >prefix.log 2>&1 || { tail -n 40 prefix.log && exit 1; }
    rm -rf downloads
    cp "$here/prefix.sh" prefix/made_by
fi

# The loader asks Direct3D about GPUs, which is slow where that starts OpenGL.
export WINEPREFIX=$PWD/wine WINEDEBUG=-all WINE_D3D_CONFIG=renderer=no3d
# Our own loader, no offers to install, and no debugger to wait for. Wine's XInput has a thread that may crash once GLFW
# unloads it.
export WINEDLLOVERRIDES='vulkan-1=n;mscoree,mshtml,winedbg.exe,xinput1_4,xinput1_3,xinput9_1_0,xinput1_2,xinput1_1='
# Wine's server keeps to the first display that it sees.
coproc Xvfb -displayfd 1 -nolisten tcp -noreset
trap 'wineserver --kill || true; kill "$COPROC_PID"' EXIT
read -r display <&"${COPROC[0]}"
export DISPLAY=:$display
# The services of the boot that makes the prefix answer slowly, so it is booted a second time.
{ wineboot --init && wineserver --wait && wineserver --persistent && wineboot; } >wine.log 2>&1 ||
    { tail -n 40 wine.log && exit 1; }

# The build runs a program of its own, so Wine is ready first.
cmake -S "$repo" -B build -G Ninja --toolchain "$here/mingw.cmake" -DCMAKE_PREFIX_PATH=/ \
    -DCMAKE_BUILD_TYPE=None -DSTEPS_WARNINGS_AS_ERRORS=ON
cmake --build build --parallel "$(nproc)" --target for_wine | tail -n 40
cp prefix/bin/vulkan-1.dll build/bin
cp prefix/bin/vulkan-1.dll build/bin/c
# The course's lint cannot read this file without windows.h.
clang-tidy-22 --quiet -p build "$repo/tools/lib/process/windows.cpp"
cc -shared -fPIC "$here/rounding.c" -o rounding.so -lm

cd "$here"
python3 -B -m unittest wine_test
