#!/usr/bin/env bash
# sanitize.sh SOURCE BUILD SANITIZERS: builds the layer and its tests with Clang's sanitizers, and runs them.
# The address sanitizer also gets chapter 24, tinygltf and all, and damaged models, textures, SPIR-V and GPUs' reports.
set -euo pipefail

build=$2/sanitized-${3//,/-}
"$(dirname -- "$0")/../configure_sanitized.sh" "$1" "$2" "$build" "$3"
cmake --build "$build" --parallel 1 --target simulator_test profiles_test | tail -n 30

# The driver and validation are not built with the sanitizers, which therefore cannot see their locks.
export TSAN_OPTIONS=ignore_noninstrumented_modules=1
# Both also leak a little. The loader has unloaded them by the end, and the layer stays, so ours would have a name.
# The driver's compiler, LLVM, may stay too.
printf '%s\n' 'leak:<unknown module>' leak:libLLVM >"$build/leaks.txt"
export LSAN_OPTIONS="suppressions='$build/leaks.txt':print_suppressions=0"
STEPS_TEST_DRIVER=lavapipe "$build/tests/simulator_test"
STEPS_TEST_DRIVER=lavapipe "$build/tests/profiles_test"
if [[ $3 == address* ]]; then
    cmake --build "$build" --parallel 1 --target shader_rewriting_test | tail -n 30
    STEPS_CORRUPTIONS=5000 "$build/tests/shader_rewriting_test"
    cmake --build "$build" --parallel 1 --target gltf_corruption_test gpus_test | tail -n 30
    STEPS_TEST_DRIVER=lavapipe STEPS_CORRUPTIONS=1500 "$build/tests/gpus_test"
    STEPS_TEST_DRIVER=lavapipe STEPS_CORRUPTIONS=4000 "$build/tests/gltf_corruption_test"
    cmake --build "$build" --parallel 1 --target texture_files_test | tail -n 30
    STEPS_CORRUPTIONS=3000 "$build/tests/texture_files_test"
    cmake --build "$build" --parallel 1 --target spirv_files_test | tail -n 30
    STEPS_TEST_DRIVER=lavapipe STEPS_CORRUPTIONS=10000 "$build/tests/spirv_files_test"
fi
