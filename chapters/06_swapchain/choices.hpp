// Every decision about a swapchain, as plain functions of what the surface offers.
#pragma once

#include "05_device/device.hpp"

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace steps {

struct SwapchainPlan;

// [begin inputs]
struct SurfaceSupport {
    vk::SurfaceCapabilitiesKHR capabilities;
    std::vector<vk::SurfaceFormatKHR> formats;
    std::vector<vk::PresentModeKHR> presentModes;
};

struct SwapchainRequest {
    /// What we will do to the images. Every surface allows drawing to them as color attachments.
    vk::ImageUsageFlags usage = vk::ImageUsageFlagBits::eColorAttachment;
    bool vsync = true;
    /// Set it to keep the format of an earlier swapchain.
    std::optional<vk::SurfaceFormatKHR> format;
    /// For chapter 26, which makes some of the choices in its own way.
    std::function<void(SwapchainPlan&, const SurfaceSupport&)> amend;
};
// [end inputs]

struct SwapchainPlan {
    vk::Extent2D extent;
    std::uint32_t minImageCount = 0;
    vk::SurfaceFormatKHR format;
    vk::PresentModeKHR presentMode = vk::PresentModeKHR::eFifo;
    vk::CompositeAlphaFlagBitsKHR compositeAlpha = vk::CompositeAlphaFlagBitsKHR::eOpaque;
    vk::SurfaceTransformFlagBitsKHR transform = vk::SurfaceTransformFlagBitsKHR::eIdentity;
    /// Whether the display is rotated, and the compositor has to rotate our pictures to match.
    bool displayRotates = false;
    vk::ImageUsageFlags usage;
    /// The families that share the images. It is empty if one family both draws and presents.
    std::vector<std::uint32_t> sharingFamilies;
};

/// Whether the window fixes the size of the images. On Wayland it is the images that size the window.
bool dictatesExtent(const vk::SurfaceCapabilitiesKHR& capabilities);

vk::Extent2D chooseExtent(const vk::SurfaceCapabilitiesKHR& capabilities, vk::Extent2D windowPixels);
std::uint32_t chooseImageCount(const vk::SurfaceCapabilitiesKHR& capabilities);
vk::SurfaceFormatKHR chooseFormat(std::span<const vk::SurfaceFormatKHR> available);
vk::PresentModeKHR choosePresentMode(std::span<const vk::PresentModeKHR> available, bool vsync);
vk::CompositeAlphaFlagBitsKHR chooseCompositeAlpha(const vk::SurfaceCapabilitiesKHR& capabilities);
vk::SurfaceTransformFlagBitsKHR chooseTransform(const vk::SurfaceCapabilitiesKHR& capabilities);
std::vector<std::uint32_t> chooseSharingFamilies(const QueuePlan& families);

SwapchainPlan planSwapchain(const SurfaceSupport& support, vk::Extent2D windowPixels,
                            const QueuePlan& families, const SwapchainRequest& request);

} // namespace steps
