#pragma once

#include "18_depth_stencil/depth.hpp"

namespace steps {

// [begin formats]
// Every GPU can draw to these three, and blend into the last.
constexpr vk::Format albedoFormat = vk::Format::eR8G8B8A8Srgb;
constexpr vk::Format normalFormat = vk::Format::eA2B10G10R10UnormPack32;
constexpr vk::Format lightFormat = vk::Format::eR16G16B16A16Sfloat;

/// What is known about the nearest surface at each pixel.
struct GBuffer {
    /// The share of each color of light that it reflects.
    Attachment albedo;
    Attachment normal;
    Attachment depth;
    /// The light that leaves it, so far.
    Attachment light;
};
// [end formats]

/// One that shaders can read too.
vk::Format chooseReadableDepthFormat(const Gpu& gpu);

/// `reading` is how shaders will get at it. Where that includes eTransientAttachment, it takes lazy memory.
GBuffer createGBuffer(const Gpu& gpu, vk::Format depthFormat, vk::Extent2D extent,
                      vk::ImageUsageFlags reading);

} // namespace steps
