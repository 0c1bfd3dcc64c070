#!/usr/bin/env bash
# debian13.sh SOURCE: runs what Debian 12 cannot, VMA and ray tracing, in a newly made Debian 13.
set -euo pipefail

if [[ $(id -u) != 0 ]] || ! command -v mmdebstrap >/dev/null; then
    echo "skipped: this needs root and mmdebstrap."
    exit 77
fi
# shellcheck source=tests/toolchains/apt_mirror.sh
source "$1/tests/toolchains/apt_mirror.sh"
mirror=$(debian_mirror)
root=$(mktemp -d "${TMPDIR:-/var/tmp}/vksteps-trixie.XXXXXX")
trap 'rm -rf --one-file-system -- "$root"' EXIT
chmod 755 "$root"

packages=$(awk '$1 == "new" || $1 == "run" { sub(/\|.*/, "", $3); printf "%s,", $3 }' "$1/tools/setup/packages.txt")
mmdebstrap --quiet --variant=apt --include="${packages}libcatch2-dev,python3,libvulkan-memory-allocator-dev" \
    trixie "$root" "$mirror"
mkdir "$root/course"
tar -C "$1" -c CMakeLists.txt assignments chapters cmake common docs shaders tests tools | tar -C "$root/course" -x

# /proc is mounted in a namespace of its own, so it is gone again before the root is removed.
inside() {
    unshare --mount-proc --root="$root" --wd=/course env -i HOME=/root PATH=/usr/bin:/bin "$@" </dev/null
}
inside cmake -B build -G Ninja -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19 \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_UNITY_BUILD=ON -DSTEPS_WARNINGS_AS_ERRORS=ON
inside cmake --build build --parallel "$(nproc)" --target 33_allocators_test 36_ray_tracing_test | tail -n 40
inside ctest --test-dir build -R '^36_|newer$' --parallel "$(nproc)" --output-on-failure --no-tests=error | tee "$root/log"
if grep -q 'did not run' "$root/log"; then
    echo "error: a test was skipped here too, and so runs nowhere."
    exit 1
fi
inside python3 -B tools/topics 13
