#pragma once

#include "06_swapchain/swapchain.hpp"

namespace steps {

/// The plan to try where `plan` needs too much memory, or nothing where the surface allows none smaller.
std::optional<SwapchainPlan> smallerPlan(SwapchainPlan plan, const vk::SurfaceCapabilitiesKHR& capabilities);

/// A swapchain with `plan`, or with the first smaller plan that there is memory for. It takes over from
/// `old`, which the GPU must have finished with.
Swapchain createWithinMemory(const Gpu& gpu, SwapchainPlan plan, std::optional<Swapchain> old);

} // namespace steps
