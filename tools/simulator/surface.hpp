#pragma once

#include "layer.hpp"

namespace steps::simulator {

struct HeadlessSurface {
    /// The one swapchain of this surface that has not been retired, if any.
    VkSwapchainKHR swapchain{};
};

/// Null for a window's surface.
HeadlessSurface* findHeadlessSurface(const Instance& instance, VkSurfaceKHR surface);

} // namespace steps::simulator
