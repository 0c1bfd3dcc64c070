#!/usr/bin/env bash
# configure_sanitized.sh SOURCE BUILD FOLDER SANITIZERS: configures FOLDER like BUILD, but with Clang's sanitizers, or
# exits with 77.
set -euo pipefail

compiler=$(sed -n 's/^set(CMAKE_CXX_COMPILER \[==\[\(.*\)\]==\].*/\1/p' "$2/own/settings.cmake")
flags=("-fsanitize=$4" -fno-sanitize-recover=all -gline-tables-only)
if ! echo 'int main() {}' | "$compiler" "${flags[@]}" -x c++ - -o /dev/null 2>/dev/null; then
    echo "skipped: this needs a build with Clang, and its sanitizers' libraries."
    exit 77
fi
cmake -S "$1" -B "$3" -G Ninja -C "$2/own/settings.cmake" -DCMAKE_UNITY_BUILD=ON -DCMAKE_BUILD_TYPE=None \
    "-DCMAKE_C_FLAGS=${flags[*]}" "-DCMAKE_CXX_FLAGS=${flags[*]}" -DSTEPS_TINYGLTF_LIBRARY=OFF >/dev/null
