#!/usr/bin/env bash
# real_gpus.sh REPORTS: runs every chapter on each report of a real GPU in that folder. A chapter has to be clean, or
# exit with 77 for lack of something that the script then shows to be absent from that GPU.
set -euo pipefail
shopt -s nullglob

reports=("${1:?name a folder of reports}"/*.json)
root=$(dirname -- "${BASH_SOURCE[0]}")/../../..
if ((${#reports[@]} == 0)); then
    echo "skipped: there are no reports in $1."
    exit 77
fi
runs=0 failures=0
for report in "${reports[@]}"; do
    for manifest in "$root"/chapters/*/chapter.toml; do
        chapter=$(basename -- "$(dirname -- "$manifest")")
        code=0
        output=$(timeout 120 "${VKSTEPS_BUILD_DIR:-$root/build}/bin/$chapter" --headless --validation strict --frames 4 \
            --size 96x72 --simulate "$report" 2>&1) || code=$?
        runs=$((runs + 1))
        # A real GPU of Vulkan 1.3 may lack ray tracing or descriptor indexing, which some chapters cannot do without.
        if ((code == 77)) && [[ $chapter == 36_ray_tracing ]] && ! grep -qE 'VK_KHR_ray_(query|tracing_pipeline)"' "$report"; then
            echo "$(basename -- "$report"): $chapter is skipped, as the GPU has no ray tracing."
        elif ((code == 77)) && [[ $chapter == 4[12]_* ]] && grep -qE '"runtimeDescriptorArray": ?(0|false)' "$report"; then
            echo "$(basename -- "$report"): $chapter is skipped, as the GPU has no descriptor indexing."
        elif ((code == 77)) && [[ $chapter == 44_* ]] && ! grep -q 'VK_EXT_descriptor_heap"' "$report"; then
            echo "$(basename -- "$report"): $chapter is skipped, as the GPU has no descriptor heaps."
        elif ((code != 0)); then
            printf '%s: %s exited with %s.\n%s\n' "$(basename -- "$report")" "$chapter" $code "$(tail -n 12 <<<"$output")"
            failures=$((failures + 1))
        fi
    done
done
echo "$runs runs, $failures failed."
((failures == 0))
