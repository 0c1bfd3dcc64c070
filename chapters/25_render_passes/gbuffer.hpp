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
    /// The surface's color: the fraction of red, green and blue light that it reflects.
    Attachment albedo;
    Attachment normal;
    Attachment depth;
    /// The light that the surface sends to the camera, which the lamps add up.
    Attachment light;
};
// [end formats]

/// A depth format that shaders can also sample.
vk::Format chooseReadableDepthFormat(const Gpu& gpu);

/// `reading` has the usages with which shaders will read the attachments. If it includes
/// eTransientAttachment, they prefer lazily allocated memory.
GBuffer createGBuffer(const Gpu& gpu, vk::Format depthFormat, vk::Extent2D extent,
                      vk::ImageUsageFlags reading);

} // namespace steps
