// Acquiring an image from the swapchain, and presenting it.
#pragma once

#include "06_swapchain/swapchain.hpp"

namespace steps {

// [begin fit]
/// How well a swapchain still suits its surface.
enum class Fit {
    good,
    suboptimal, ///< The call worked, but a new swapchain would suit better.
    outOfDate,  ///< The call failed, and only a new swapchain will do.
};

struct Acquired {
    Fit fit = Fit::outOfDate;
    /// Which image we got, unless the swapchain is out of date.
    std::uint32_t index = 0;
};
// [end fit]

/// The image is not ready to be written until the semaphore or the fence is signaled. One of them may be
/// null.
Acquired acquireImage(const Swapchain& swapchain, vk::Semaphore semaphore, vk::Fence fence);

/// The display waits for `drawn`. That may be null where the CPU has already waited for the drawing.
Fit presentImage(const Gpu& gpu, const Swapchain& swapchain, std::uint32_t index, vk::Semaphore drawn);

/// Whether to replace the swapchain, given the worst fit that this frame has met.
bool isStale(const Swapchain& swapchain, Fit fit, vk::Extent2D windowPixels);

} // namespace steps
