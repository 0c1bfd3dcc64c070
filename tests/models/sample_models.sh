#!/usr/bin/env bash
# sample_models.sh MODELS OUT: draws every form of each of Khronos's glTF sample models, and checks that the forms of
# a model give the same pixels. MODELS holds folders such as Box/glTF-Binary. The pictures are left in OUT.
set -euo pipefail
shopt -s nullglob

models=${1:?name the folder of sample models} out=${2:?name a folder for the pictures}
binary=${VKSTEPS_BUILD_DIR:-$(dirname -- "${BASH_SOURCE[0]}")/../../build}/bin/24_models
mkdir -p -- "$out"
drawn=0
for model in "$models"/*/; do
    first=
    for file in "$model"glTF{,-Binary,-Embedded}/*.{gltf,glb}; do
        picture=$out/$(basename -- "$model").$(basename -- "$(dirname -- "$file")").png
        "$binary" --headless --validation strict --frames 1 --size 480x360 --model "$file" --screenshot "$picture"
        cmp -- "${first:=$picture}" "$picture"
        drawn=$((drawn + 1))
    done
done
if ((drawn == 0)); then
    echo "skipped: there are no sample models in $models."
    exit 77
fi
echo "$drawn files were drawn, and the forms of each model agree."
