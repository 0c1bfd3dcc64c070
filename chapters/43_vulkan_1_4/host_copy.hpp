// Uploading a texture from the CPU, with no staging buffer and no commands.
#pragma once

#include "19_textures/texture.hpp"

#include <optional>
#include <span>
#include <vector>

namespace steps {

// [begin support]
/// What a GPU says about host copies into textures of one format.
struct HostCopySupport {
    /// In the same type of memory, shaders read such a texture as fast as any other.
    bool optimalDeviceAccess = false;
    /// The layouts that the CPU can copy into. eGeneral is always among them.
    std::vector<vk::ImageLayout> layouts;
};
// [end support]

/// The GPU needs the feature set `hostImageCopy`, and has to be able to sample the color format.
HostCopySupport queryHostCopy(const Gpu& gpu, vk::Format format);

/// The layout in which to copy a texture and then sample it. It is empty where shaders might read that
/// texture more slowly than one from a staging buffer.
std::optional<vk::ImageLayout> chooseCopyLayout(const HostCopySupport& support, bool hasUnifiedLayouts);

/// Fills a new image of one level and one layer, whose usage has eHostTransfer, and leaves it in `layout`.
/// That is one of HostCopySupport::layouts. The pixels go row by row, with no padding.
void copyOnHost(const Gpu& gpu, const Image& image, std::span<const std::byte> pixels,
                vk::ImageLayout layout);

struct UploadedTexture {
    Texture texture;
    /// Its descriptor has to name this layout.
    vk::ImageLayout layout = vk::ImageLayout::eUndefined;
};

/// Uses a host copy where the GPU has that and loses nothing by it, and otherwise chapter 19's way.
UploadedTexture uploadTexture(const Gpu& gpu, const Picture& picture, vk::Format format);

} // namespace steps
