#include "07_commands/presentation.hpp"

#include <limits>

namespace steps {

// [begin acquire]
Acquired acquireImage(const Swapchain& swapchain, vk::Semaphore semaphore, vk::Fence fence) {
    constexpr std::uint64_t noTimeout = std::numeric_limits<std::uint64_t>::max();
    try {
        const auto [result, index] = swapchain.handle.acquireNextImage(noTimeout, semaphore, fence);
        return {.fit = result == vk::Result::eSuboptimalKHR ? Fit::suboptimal : Fit::good, .index = index};
    } catch (const vk::OutOfDateKHRError&) {
        // Vulkan-Hpp throws for every error code, but this one only means that the window has changed.
        return {.fit = Fit::outOfDate};
    }
}
// [end acquire]

// [begin present]
Fit presentImage(const Gpu& gpu, const Swapchain& swapchain, std::uint32_t index, vk::Semaphore drawn) {
    try {
        const vk::Result result = gpu.presentQueue.presentKHR({
            .waitSemaphoreCount = drawn ? 1u : 0u,
            .pWaitSemaphores = &drawn,
            .swapchainCount = 1,
            .pSwapchains = &*swapchain.handle,
            .pImageIndices = &index,
        });
        return result == vk::Result::eSuboptimalKHR ? Fit::suboptimal : Fit::good;
    } catch (const vk::OutOfDateKHRError&) {
        return Fit::outOfDate;
    }
}
// [end present]

// [begin stale]
bool isStale(const Swapchain& swapchain, Fit fit, vk::Extent2D windowPixels) {
    // On a rotated display, every frame is reported as suboptimal, and a new swapchain would not help.
    const bool couldBeBetter = fit == Fit::suboptimal && !swapchain.plan.displayRotates;
    // Wayland never reports a resize, so we compare the sizes ourselves.
    return fit == Fit::outOfDate || couldBeBetter || windowPixels != swapchain.windowPixels;
}
// [end stale]

} // namespace steps
