#!/usr/bin/env bash
# outside_project.sh COURSE FOLDER find|fetch [CMAKE FLAGS...]: makes the project of docs/packages.md in a new folder,
# with a shader of its own, and shows that it draws a frame and builds nothing of ours that it does not need.
set -euo pipefail

# snippet N: the page's Nth block of CMake.
snippet() {
    awk -v wanted="$1" '/^```/ { inside = /cmake/ && ++count == wanted; next } inside' "$course/docs/packages.md"
}

course=$1
mkdir -- "$2"
cd -- "$2"
snippet 1 >CMakeLists.txt
if [[ $3 == fetch ]]; then
    snippet 2 | sed -i -e '/^find_package/{r /dev/stdin' -e 'd}' CMakeLists.txt
fi
printf '%s\n' 'steps_add_shaders(my_shaders sky.frag)' 'target_link_libraries(mine PRIVATE my_shaders)' >>CMakeLists.txt
cp "$course/shaders/14_graphics_pipeline/triangle.frag" sky.frag
sed 's/triangle\.frag/sky.frag/; s/triangleFrag/skyFrag/' "$course/chapters/14_graphics_pipeline/main.cpp" >main.cpp

cmake -B build -G Ninja "${@:4}"
cmake --build build | tail -n 20
build/mine --headless --validation strict --screenshot frame.png
test -s frame.png
if find build -type f \( -name '*_test*.o' -o -name 'libsteps_15*' -o -name 14_graphics_pipeline \) | grep .; then
    echo "error: the project built the files above, which it does not need."
    exit 1
fi
