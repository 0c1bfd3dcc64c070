#!/usr/bin/env bash
# newest_headers.sh [--unity] [TARGET...]: builds those, or everything, with GCC against the Vulkan headers of Debian
# testing, which are about today's SDK's, with warnings as errors. Then it draws the triangle.
# --unity compiles each target's files as one, since GCC instantiates the precompiled header's templates for every file.
set -euo pipefail

unity=OFF
if [[ ${1:-} == --unity ]]; then
    unity=ON
    shift
fi

here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
if ! command -v apt-get >/dev/null; then
    echo "skipped: this needs Debian."
    exit 77
fi
# shellcheck source=tests/toolchains/apt_mirror.sh
source "$here/apt_mirror.sh"
work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
cd "$work"

use_releases "deb testing"
other_apt download libvulkan-dev/testing
dpkg-deb --extract libvulkan-dev_*.deb package
headers=$work/package/usr/include

grep '#define VK_HEADER_VERSION ' "$headers/vulkan/vulkan_core.h"
cmake -S "$here/../.." -B build -G Ninja -DCMAKE_C_COMPILER=gcc -DCMAKE_CXX_COMPILER=g++ -DCMAKE_BUILD_TYPE=None \
    "-DVulkan_INCLUDE_DIR=$headers" -DSTEPS_WARNINGS_AS_ERRORS=ON \
    "-DCMAKE_UNITY_BUILD=$unity" -DCMAKE_UNITY_BUILD_BATCH_SIZE=0
cmake --build build --parallel "$(nproc)" --target "${@:-all}" 14_graphics_pipeline | tail -n 40
build/bin/14_graphics_pipeline --headless --validation strict --screenshot triangle.png
