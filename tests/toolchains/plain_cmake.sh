#!/usr/bin/env bash
# plain_cmake.sh SOURCE: builds the triangle with no launcher, by the release preset and the system's own compiler.
# Then shows that the build refuses a chapter that reaches for a later one.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
mkdir "$work/a copy"
tar -C "$1" -c CMakeLists.txt CMakePresets.json chapters cmake common examples shaders tools | tar -C "$work/a copy" -x
cd "$work/a copy"

# refused WORDS COMMAND...
refused() {
    if "${@:2}" >log 2>&1 || ! tr -s '\n ' ' ' <log | grep -q -- "$1"; then
        cat log
        echo "error: '${*:2}' should have failed with: $1"
        exit 1
    fi
}

cmake --preset release -DSTEPS_BUILD_TESTS=OFF -DSTEPS_WARNINGS_AS_ERRORS=ON
cmake --build --preset release --parallel 2 --target 14_graphics_pipeline c_14_graphics_pipeline 02_validation
build-release/bin/14_graphics_pipeline --headless --screenshot triangle.png
test -s triangle.png
build-release/bin/02_validation >log
grep 'Validation layer: off' log

echo '#include "03_surface/window.hpp"' >>chapters/02_validation/main.cpp
refused '03_surface/window.hpp' cmake --build --preset release --target 02_validation
sed -i 's/^uses = \[/&"03_surface", /' chapters/02_validation/chapter.toml
refused 'not an earlier chapter' cmake --preset release
