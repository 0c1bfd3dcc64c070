#pragma once

#include "11_images/image.hpp"

namespace steps {

// [begin request]
/// Describes one view of a color image.
struct ViewRequest {
    vk::ImageViewType type = vk::ImageViewType::e2D;
    /// The view's format. It may differ from the image's, if the image was created with eMutableFormat and
    /// both formats have the same texel size.
    vk::Format format = vk::Format::eUndefined;
    /// The usages of this view, which may be fewer than those of the image.
    vk::ImageUsageFlags usage = vk::ImageUsageFlagBits::eSampled;
    std::uint32_t firstLevel = 0;
    std::uint32_t levels = VK_REMAINING_MIP_LEVELS;
    std::uint32_t firstLayer = 0;
    std::uint32_t layers = VK_REMAINING_ARRAY_LAYERS;
    /// The source of each channel. By default, every channel is left unchanged.
    vk::ComponentMapping swizzle;
};
// [end request]

/// Whether views may swizzle their channels. Only a GPU with the portability subset may lack that.
bool canSwizzle(const Gpu& gpu);

/// The image has to outlive the view.
vk::raii::ImageView createImageView(const Gpu& gpu, const Image& image, const ViewRequest& request);

} // namespace steps
