#pragma once

#include "05_device/gpu.hpp"
#include "06_swapchain/choices.hpp"

#include <optional>
#include <vector>

namespace steps {

// [begin swapchain]
/// The whole of a color image with one mip level and one layer, such as a swapchain image.
constexpr vk::ImageSubresourceRange wholeColorImage{
    .aspectMask = vk::ImageAspectFlagBits::eColor,
    .levelCount = 1,
    .layerCount = 1,
};

struct Swapchain {
    SwapchainPlan plan;
    /// The window's size when this was made. Some surfaces never tell us that it has changed.
    vk::Extent2D windowPixels;
    vk::raii::SwapchainKHR handle{nullptr};
    /// Plain handles: the swapchain owns its images. The views are ours.
    std::vector<vk::Image> images;
    std::vector<vk::raii::ImageView> views;
};
// [end swapchain]

SurfaceSupport querySurface(const Gpu& gpu);

/// The plan's extent has to have an area. This retires `old` even where it fails.
Swapchain createSwapchain(const Gpu& gpu, const SwapchainPlan& plan, vk::SwapchainKHR old = {});

/// Makes a swapchain as soon as the window has an area, or returns nothing once the window is closed.
/// It takes over from `old`, which the GPU must have finished with.
std::optional<Swapchain> waitForSwapchain(const Gpu& gpu, Window& window, const SwapchainRequest& request,
                                          std::optional<Swapchain> old = std::nullopt);

} // namespace steps
