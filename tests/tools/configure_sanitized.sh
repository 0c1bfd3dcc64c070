#!/usr/bin/env bash
# configure_sanitized.sh SOURCE FOLDER SANITIZERS: configures a build with Clang's sanitizers, or exits with 77.
set -euo pipefail

if ! echo 'int main() {}' | clang++-19 "-fsanitize=$3" -x c++ - -o /dev/null 2>/dev/null; then
    echo "skipped: this needs clang-19 and libclang-rt-19-dev."
    exit 77
fi
flags="-fsanitize=$3 -fno-sanitize-recover=all -gline-tables-only"
cmake -S "$1" -B "$2" -G Ninja -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19 -DCMAKE_UNITY_BUILD=ON \
    -DCMAKE_BUILD_TYPE=None "-DCMAKE_C_FLAGS=$flags" "-DCMAKE_CXX_FLAGS=$flags" -DSTEPS_TINYGLTF_LIBRARY=OFF >/dev/null
