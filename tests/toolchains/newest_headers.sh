#!/usr/bin/env bash
# newest_headers.sh [INCLUDE_FOLDER]: builds everything against other Vulkan headers, with warnings as errors, and
# draws the triangle. With no folder, it fetches the headers of Debian testing, which are about today's SDK's.
set -euo pipefail

here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=tests/toolchains/apt_mirror.sh
source "$here/apt_mirror.sh"
headers=${1:+$(realpath -- "$1")}
work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
cd "$work"

if [[ -z $headers ]]; then
    mirror=$(debian_mirror)
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror testing main" >sources.list
    mkdir -p lists/partial
    # Lists of its own, so that this machine's apt never learns of testing.
    apt=(apt-get -qq -o "Dir::Etc::sourcelist=$work/sources.list" -o Dir::Etc::sourceparts=-
        -o "Dir::State::lists=$work/lists" -o "Dir::Cache=$work")
    "${apt[@]}" update
    "${apt[@]}" download libvulkan-dev/testing
    dpkg-deb --extract libvulkan-dev_*.deb package
    headers=$work/package/usr/include
fi

grep '#define VK_HEADER_VERSION ' "$headers/vulkan/vulkan_core.h"
cmake -S "$here/../.." -B build -G Ninja "-DVulkan_INCLUDE_DIR=$headers" -DSTEPS_WARNINGS_AS_ERRORS=ON
cmake --build build --parallel "$(nproc)"
build/bin/14_graphics_pipeline --headless --validation strict --screenshot triangle.png
