#include "11_images/image.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

namespace steps {

// [begin subresources]
vk::ImageSubresourceRange layerRange(std::uint32_t layer) {
    return {.aspectMask = vk::ImageAspectFlagBits::eColor,
            .levelCount = 1,
            .baseArrayLayer = layer,
            .layerCount = 1};
}

vk::ImageSubresourceLayers layerToCopy(std::uint32_t layer) {
    return {.aspectMask = vk::ImageAspectFlagBits::eColor, .baseArrayLayer = layer, .layerCount = 1};
}
// [end subresources]

vk::Extent3D toExtent3D(vk::Extent2D extent) {
    return {.width = extent.width, .height = extent.height, .depth = 1};
}

// [begin support]
vk::FormatFeatureFlags formatFeatures(const Gpu& gpu, vk::Format format, vk::ImageTiling tiling) {
    const vk::FormatProperties properties = gpu.physicalDevice.getFormatProperties(format);
    return tiling == vk::ImageTiling::eLinear ? properties.linearTilingFeatures
                                              : properties.optimalTilingFeatures;
}

bool canCreateImage(const Gpu& gpu, const ImageRequest& request) {
    try {
        const vk::ImageFormatProperties most = gpu.physicalDevice.getImageFormatProperties(
            request.format, vk::ImageType::e2D, request.tiling, request.usage, request.flags);
        return request.extent.width <= most.maxExtent.width &&
               request.extent.height <= most.maxExtent.height && request.layers <= most.maxArrayLayers &&
               request.levels <= most.maxMipLevels && (request.samples & most.sampleCounts);
    } catch (const vk::FormatNotSupportedError&) {
        return false;
    }
}
// [end support]

Image createImage(const Gpu& gpu, const ImageRequest& request) {
    if (!canCreateImage(gpu, request)) {
        throw Unsupported{fmt::format(
            "this GPU cannot make a {}x{} image of {} for {}. Try another with --gpu.", request.extent.width,
            request.extent.height, vk::to_string(request.format), vk::to_string(request.usage))};
    }
    // [begin create]
    const bool linear = request.tiling == vk::ImageTiling::eLinear;
    vk::raii::Image handle = gpu.device.createImage({
        .flags = request.flags,
        .imageType = vk::ImageType::e2D,
        .format = request.format,
        .extent = toExtent3D(request.extent),
        .mipLevels = request.levels,
        .arrayLayers = request.layers,
        .samples = request.samples,
        .tiling = request.tiling,
        .usage = request.usage,
        // Leaving eUndefined may destroy the contents. Leaving ePreinitialized keeps what the CPU wrote.
        .initialLayout = linear ? vk::ImageLayout::ePreinitialized : vk::ImageLayout::eUndefined,
    });
    Memory memory{gpu, handle.getMemoryRequirements(), linear ? cpuWrites : request.optimalMemory};
    handle.bindMemory(memory.handle(), 0);
    // [end create]
    return {
        .memory = std::move(memory),
        .handle = std::move(handle),
        .format = request.format,
        .extent = request.extent,
        .levels = request.levels,
    };
}

// [begin view]
vk::raii::ImageView createView(const Gpu& gpu, const Image& image, std::uint32_t layer) {
    return gpu.device.createImageView({
        .image = *image.handle,
        .viewType = vk::ImageViewType::e2D,
        .format = image.format,
        .subresourceRange = layerRange(layer),
    });
}
// [end view]

} // namespace steps
