#!/usr/bin/env bash
# sample_models.sh MODELS OUT: draws every form of each of Khronos's glTF sample models with chapter 24, and plays the
# animated ones with chapter 40. The lossless forms of a model must give the same pixels. Compare the compressed forms
# with the model's screenshot by eye. MODELS holds folders such as Box/glTF-Binary. The pictures are left in OUT.
set -euo pipefail
shopt -s nullglob

models=${1:?name the folder of sample models} out=${2:?name a folder for the pictures}
binaries=${VKSTEPS_BUILD_DIR:-$(dirname -- "${BASH_SOURCE[0]}")/../../build}/bin
mkdir -p -- "$out"

# draw CHAPTER FILE PICTURE [FLAG...]
draw() {
    "$binaries/$1" --headless --validation strict --frames 1 --size 480x360 --model "$2" --screenshot "$3" "${@:4}"
}

drawn=0
for model in "$models"/*/; do
    first=
    for file in "$model"glTF{,-Binary,-Embedded,-Draco,-Meshopt,-Meshopt-EXT,-Quantized}/*.{gltf,glb}; do
        form=$(basename -- "$(dirname -- "$file")")
        name=$out/$(basename -- "$model").$form
        draw 24_models "$file" "$name.png"
        if grep -qa '"animations"' -- "$file"; then
            for seconds in 0.4 1.3; do
                draw 40_animation "$file" "$name.at-$seconds.png" --playing off --start "$seconds"
            done
        fi
        if [[ $form =~ ^glTF(-Binary|-Embedded)?$ ]]; then
            cmp -- "${first:=$name.png}" "$name.png"
        fi
        drawn=$((drawn + 1))
    done
done
if ((drawn == 0)); then
    echo "skipped: there are no sample models in $models."
    exit 77
fi
echo "$drawn files were drawn, and the lossless forms of each model agree."
