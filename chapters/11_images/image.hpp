#pragma once

#include "10_buffers/memory.hpp"

namespace steps {

// [begin image]
struct ImageRequest {
    vk::Format format = vk::Format::eR8G8B8A8Srgb;
    vk::Extent2D extent;
    vk::ImageUsageFlags usage;
    std::uint32_t layers = 1;
    /// A linear image is made for the CPU to write: mapped, and in the layout ePreinitialized.
    vk::ImageTiling tiling = vk::ImageTiling::eOptimal;

    // These keep their defaults until chapters 20, 21 and 23.
    std::uint32_t levels = 1;
    vk::ImageCreateFlags flags;
    vk::SampleCountFlagBits samples = vk::SampleCountFlagBits::e1;
    MemoryNeeds optimalMemory = gpuOnly;
};

struct Image {
    Memory memory;
    vk::raii::Image handle;
    vk::Format format = vk::Format::eUndefined;
    vk::Extent2D extent;
    std::uint32_t levels = 1;
};
// [end image]

/// One layer, in the struct that barriers and views take.
vk::ImageSubresourceRange layerRange(std::uint32_t layer);
/// One layer, in the struct that copies and blits take.
vk::ImageSubresourceLayers layerToCopy(std::uint32_t layer);

vk::Extent3D toExtent3D(vk::Extent2D extent);

vk::FormatFeatureFlags formatFeatures(const Gpu& gpu, vk::Format format, vk::ImageTiling tiling);
bool canCreateImage(const Gpu& gpu, const ImageRequest& request);

/// A 2D image. It throws Unsupported where canCreateImage() says no.
Image createImage(const Gpu& gpu, const ImageRequest& request);

/// Shows one layer as a 2D image. The image needs a usage other than transfers, and has to outlive the view.
vk::raii::ImageView createView(const Gpu& gpu, const Image& image, std::uint32_t layer = 0);

} // namespace steps
