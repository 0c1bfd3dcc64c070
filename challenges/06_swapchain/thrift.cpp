#include "challenge/thrift.hpp"

#include <algorithm>

namespace steps {

std::optional<SwapchainPlan> smallerPlan(SwapchainPlan plan, const vk::SurfaceCapabilitiesKHR& capabilities) {
    if (plan.minImageCount > capabilities.minImageCount) {
        --plan.minImageCount;
        return plan;
    }
    const vk::Extent2D halved{
        .width = std::max({plan.extent.width / 2, capabilities.minImageExtent.width, 1u}),
        .height = std::max({plan.extent.height / 2, capabilities.minImageExtent.height, 1u}),
    };
    if (halved == plan.extent) {
        return std::nullopt;
    }
    plan.extent = halved;
    return plan;
}

Swapchain createWithinMemory(const Gpu& gpu, SwapchainPlan plan, std::optional<Swapchain> old) {
    while (true) {
        try {
            return createSwapchain(gpu, plan, old ? *old->handle : vk::SwapchainKHR{});
        } catch (const vk::OutOfDeviceMemoryError&) {
            if (old) {
                // The failed call has retired it, so it cannot be handed over again, and only takes up room.
                old.reset();
            } else if (const auto smaller = smallerPlan(plan, querySurface(gpu).capabilities)) {
                plan = *smaller;
            } else {
                throw;
            }
        }
    }
}

} // namespace steps
