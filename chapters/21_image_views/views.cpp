#include "21_image_views/views.hpp"

namespace steps {

// [begin swizzle]
bool canSwizzle(const Gpu& gpu) {
    return !gpu.enabledSubset || gpu.enabledSubset->imageViewFormatSwizzle == VK_TRUE;
}
// [end swizzle]

// [begin create]
vk::raii::ImageView createImageView(const Gpu& gpu, const Image& image, const ViewRequest& request) {
    // Without this, the view would claim all of the image's usages, and its format may not allow them.
    const vk::ImageViewUsageCreateInfo usage{.usage = request.usage};
    const vk::ImageSubresourceRange range{
        .aspectMask = vk::ImageAspectFlagBits::eColor,
        .baseMipLevel = request.firstLevel,
        .levelCount = request.levels,
        .baseArrayLayer = request.firstLayer,
        .layerCount = request.layers,
    };
    return gpu.device.createImageView({
        .pNext = &usage,
        .image = *image.handle,
        .viewType = request.type,
        .format = request.format == vk::Format::eUndefined ? image.format : request.format,
        .components = request.swizzle,
        .subresourceRange = range,
    });
}
// [end create]

} // namespace steps
