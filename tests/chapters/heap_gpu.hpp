// For the tests of chapter 44 and of its challenge.
#pragma once

#include "44_descriptor_heaps/heap_tower.hpp"
#include "with_gpu.hpp"

namespace steps::test {

/// As withGpuAlone, for a GPU with descriptor heaps. The test is skipped where the driver has none.
inline Trace withHeaps(const std::function<void(const Gpu&)>& body) {
    return withGpuAlone(
        [&](const Gpu& gpu) {
            if (!gpu.has(descriptorHeaps) || !gpu.has(imageIndexing)) {
                skipTest("this driver lacks VK_EXT_descriptor_heap");
            }
            body(gpu);
        },
        {.optional = {descriptorHeaps, imageIndexing}});
}

} // namespace steps::test
