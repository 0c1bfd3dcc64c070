#include "43_vulkan_1_4/host_copy.hpp"

#include "43_vulkan_1_4/techniques.hpp"

#include <algorithm>

namespace steps {
namespace {

constexpr vk::ImageUsageFlags hostTextureUsage =
    vk::ImageUsageFlagBits::eSampled | vk::ImageUsageFlagBits::eHostTransfer;

} // namespace

// [begin query]
HostCopySupport queryHostCopy(const Gpu& gpu, vk::Format format) {
    using Performance = vk::HostImageCopyDevicePerformanceQuery;
    const auto answers =
        gpu.physicalDevice.getImageFormatProperties2<vk::ImageFormatProperties2, Performance>(
            {.format = format,
             .type = vk::ImageType::e2D,
             .tiling = vk::ImageTiling::eOptimal,
             .usage = hostTextureUsage});
    HostCopySupport support{.optimalDeviceAccess = answers.get<Performance>().optimalDeviceAccess == VK_TRUE};

    // The first call gives the number of layouts, and the second fills our list.
    vk::PhysicalDeviceHostImageCopyProperties copies;
    vk::PhysicalDeviceProperties2 properties{.pNext = &copies};
    (*gpu.physicalDevice).getProperties2(&properties, *gpu.physicalDevice.getDispatcher());
    support.layouts.resize(copies.copyDstLayoutCount);
    copies.pCopyDstLayouts = support.layouts.data();
    (*gpu.physicalDevice).getProperties2(&properties, *gpu.physicalDevice.getDispatcher());
    return support;
}
// [end query]

// [begin choose]
std::optional<vk::ImageLayout> chooseCopyLayout(const HostCopySupport& support, bool hasUnifiedLayouts) {
    // A texture is copied once and read in every frame, so fast reads matter more than a fast copy.
    const vk::ImageLayout fastest = hasUnifiedLayouts ? vk::ImageLayout::eGeneral : sampled.layout;
    if (!support.optimalDeviceAccess || std::ranges::count(support.layouts, fastest) == 0) {
        return std::nullopt;
    }
    return fastest;
}
// [end choose]

// [begin copy]
void copyOnHost(const Gpu& gpu, const Image& image, std::span<const std::byte> pixels,
                vk::ImageLayout layout) {
    // These are calls of the device, not commands. Each has finished when it returns.
    gpu.device.transitionImageLayout(vk::HostImageLayoutTransitionInfo{
        .image = *image.handle,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = layout,
        .subresourceRange = layerRange(0),
    });
    const vk::MemoryToImageCopy region{
        .pHostPointer = pixels.data(),
        .imageSubresource = layerToCopy(0),
        .imageExtent = toExtent3D(image.extent),
    };
    gpu.device.copyMemoryToImage({
        .dstImage = *image.handle,
        .dstImageLayout = layout,
        .regionCount = 1,
        .pRegions = &region,
    });
}
// [end copy]

// [begin upload]
UploadedTexture uploadTexture(const Gpu& gpu, const Picture& picture, vk::Format format) {
    std::optional<vk::ImageLayout> layout;
    if (gpu.has(hostImageCopy)) {
        layout = chooseCopyLayout(queryHostCopy(gpu, format), gpu.has(unifiedLayouts));
    }
    if (!layout) {
        return {.texture = createTexture(gpu, picture, format), .layout = sampled.layout};
    }
    Image image = createImage(gpu, {.format = format,
                                    .extent = {.width = picture.width, .height = picture.height},
                                    .usage = hostTextureUsage});
    copyOnHost(gpu, image, std::as_bytes(std::span{picture.bytes}), *layout);
    vk::raii::ImageView view = createView(gpu, image);
    return {.texture = {.image = std::move(image), .view = std::move(view)}, .layout = *layout};
}
// [end upload]

} // namespace steps
