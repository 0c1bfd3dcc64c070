#pragma once

#include "common/png.hpp"

#include <vulkan/vulkan_core.h>

#include <span>

namespace steps::simulator {

/// How a swapchain's images are stored, and what the display does with them.
struct FrameFormat {
    VkFormat format{};
    VkColorSpaceKHR colorSpace{};
    VkExtent2D extent{};
    /// What the program says that it has already done to the picture.
    VkSurfaceTransformFlagBitsKHR transform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    /// The picture is stretched to this, unless it is 0x0.
    VkExtent2D window{};
};

/// 0 for a format that cannot be read.
std::size_t pixelSizeOf(VkFormat format);

/// The frame as a person would see it on an ordinary display: upright, opaque and in sRGB.
Picture shownPicture(const FrameFormat& frame, std::span<const std::uint8_t> stored);

} // namespace steps::simulator
