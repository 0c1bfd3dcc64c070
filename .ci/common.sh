# shellcheck shell=bash
# What both tiers of CI do first. Sourced by .ci/run and .ci/full.
cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." || exit
build=${VKSTEPS_BUILD_DIR:-build}

export VKSTEPS_TOOLCHAIN=pinned
# As ./vksteps test sets them for itself, for the slow checks too.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.top_pad=$((32 << 20))
export CTEST_PARALLEL_LEVEL=$(($(nproc) + 1))
# What ccache needs to work with a precompiled header, and to cost next to nothing where it misses.
export CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime

# Configures again, with warnings as errors and a compiler cache.
configure_for_ci() {
    tools=$(sed -n 's/^STEPS_TOOLCHAIN:PATH=//p' "$build/CMakeCache.txt")/bin
    "$tools/cmake" -B "$build" -DSTEPS_WARNINGS_AS_ERRORS=ON "-DCMAKE_CXX_COMPILER_LAUNCHER=$tools/ccache" \
        "-DCMAKE_CXX_FLAGS=-Xclang -fno-pch-timestamp" >"$build/configure.log"
}

# A learner's suite makes do with what is installed. Here, a check that is left out or skipped is a failure.
require_tests() {
    local tests needed
    tests=$("$tools/ctest" --test-dir "$build" -C Full --show-only)
    for needed in "$@"; do
        if [[ $tests != *"$needed"* ]]; then
            echo "error: there is no test named $needed. See what $build/configure.log says was left out." >&2
            exit 1
        fi
    done
}

without_skips() {
    "$@" | tee "$build/ci.log"
    # SwiftShader has no ray tracing or descriptor heaps. The same tests run on lavapipe.
    if grep -E '\((Skipped|Disabled|Not Run)\)' "$build/ci.log" |
        grep -Ev '(36_ray_tracing\.profiles|44_descriptor_heaps(\.profiles)?)\.swiftshader'; then
        echo "error: a test was skipped, which is no pass." >&2
        exit 1
    fi
}
