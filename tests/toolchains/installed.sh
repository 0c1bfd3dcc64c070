#!/usr/bin/env bash
# installed.sh BUILD: installs the course, sets it up with the system's packages, and builds a project that finds it.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
prefix="$work/a prefix"
course=$prefix/share/vulkan-steps
cmake --install "$1" --prefix "$prefix" >/dev/null
touch "$work/installed"

env -u VKSTEPS_BUILD_DIR XDG_CACHE_HOME="$work/cache" VKSTEPS_TOOLCHAIN=system VKSTEPS_NO_INSTALL=1 \
    "$prefix/bin/vksteps" setup
grep -Fx "CMAKE_HOME_DIRECTORY:INTERNAL=$course" "$work"/cache/vksteps/build-*/CMakeCache.txt
CXX=$(sed -n 's/^CMAKE_CXX_COMPILER:[A-Z]*=//p' "$work"/cache/vksteps/build-*/CMakeCache.txt) \
    "$course/tests/toolchains/outside_project.sh" "$course" "$work/project" find "-DCMAKE_PREFIX_PATH=$prefix"
for origin in triangle 14; do
    env -u VKSTEPS_BUILD_DIR XDG_CACHE_HOME="$work/cache" VKSTEPS_TOOLCHAIN=system VKSTEPS_NO_INSTALL=1 \
        "$prefix/bin/vksteps" new "$work/from_$origin" --from "$origin"
    (cd "$work/from_$origin" && sed -n '/^cmake -B/p; /^ctest /p' README.md | bash -e)
done
if find "$prefix" -newer "$work/installed" | grep .; then
    echo "error: the files above were written after the installation."
    exit 1
fi
