#pragma once

#include "11_images/image.hpp"

namespace steps {

// [begin request]
/// One way to look at a color image.
struct ViewRequest {
    vk::ImageViewType type = vk::ImageViewType::e2D;
    /// It may differ from the image's, if that was made with eMutableFormat and has texels of the same size.
    vk::Format format = vk::Format::eUndefined;
    /// What this view is for. It may be less than the image is for.
    vk::ImageUsageFlags usage = vk::ImageUsageFlagBits::eSampled;
    std::uint32_t firstLevel = 0;
    std::uint32_t levels = VK_REMAINING_MIP_LEVELS;
    std::uint32_t firstLayer = 0;
    std::uint32_t layers = VK_REMAINING_ARRAY_LAYERS;
    /// Where each channel comes from. Left alone, each comes from itself.
    vk::ComponentMapping swizzle;
};
// [end request]

/// Only a GPU with the portability subset can say no.
bool canSwizzle(const Gpu& gpu);

/// The image has to outlive the view.
vk::raii::ImageView createImageView(const Gpu& gpu, const Image& image, const ViewRequest& request);

} // namespace steps
