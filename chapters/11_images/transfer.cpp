#include "11_images/transfer.hpp"

#include "07_commands/commands.hpp"
#include "10_buffers/buffer.hpp"
#include "common/error.hpp"

#include <fmt/format.h>
#include <vulkan/vulkan_format_traits.hpp>

#include <algorithm>

namespace steps {
namespace {

std::size_t bytesPerRow(const Image& image) {
    return std::size_t{vk::blockSize(image.format)} * image.extent.width;
}

void requireWholeLayer(const Image& image, std::span<const std::byte> pixels) {
    const std::size_t expected = bytesPerRow(image) * image.extent.height;
    if (pixels.size() != expected) {
        throw Error{fmt::format("a layer of this image takes {} bytes, not {}. Check its size and format.",
                                expected, pixels.size())};
    }
}

// [begin write-layer]
/// Runs `copy`, which fills the layer, between the two barriers that any upload needs.
void writeLayer(const Gpu& gpu, const Image& image, std::uint32_t layer, const ImageUse& next,
                const Recorder& copy) {
    // The copy must not write before the layout has changed. Whatever the layer held may be dropped.
    const vk::ImageMemoryBarrier2 emptyThenWritten{
        .dstStageMask = vk::PipelineStageFlagBits2::eCopy,
        .dstAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = vk::ImageLayout::eTransferDstOptimal,
        .image = *image.handle,
        .subresourceRange = layerRange(layer),
    };
    // The next use must not start until the copy has written. From here on, the contents have to be kept.
    const vk::ImageMemoryBarrier2 writtenThenUsed{
        .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = next.stages,
        .dstAccessMask = next.access,
        .oldLayout = vk::ImageLayout::eTransferDstOptimal,
        .newLayout = next.layout,
        .image = *image.handle,
        .subresourceRange = layerRange(layer),
    };
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordBarrier(commands, emptyThenWritten);
        copy(commands);
        recordBarrier(commands, writtenThenUsed);
    });
}
// [end write-layer]

} // namespace

// [begin upload]
void uploadLayer(const Gpu& gpu, const Image& image, std::uint32_t layer, std::span<const std::byte> pixels,
                 const ImageUse& next) {
    requireWholeLayer(image, pixels);
    const Buffer staging = createStagingBuffer(gpu, pixels);
    const vk::BufferImageCopy region{
        .imageSubresource = layerToCopy(layer),
        .imageExtent = toExtent3D(image.extent),
    };
    writeLayer(gpu, image, layer, next, [&](const vk::raii::CommandBuffer& commands) {
        commands.copyBufferToImage(*staging.handle, *image.handle, vk::ImageLayout::eTransferDstOptimal,
                                   region);
    });
}
// [end upload]

// [begin copy-rows]
void copyRows(std::span<const std::byte> pixels, std::size_t rowBytes, const vk::SubresourceLayout& layout,
              std::span<std::byte> destination) {
    for (std::size_t row = 0; row < pixels.size() / rowBytes; ++row) {
        // The driver may pad each row, so the pitch can be more than the row's own bytes.
        const std::span<std::byte> target =
            destination.subspan(layout.offset + row * layout.rowPitch, rowBytes);
        std::ranges::copy(pixels.subspan(row * rowBytes, rowBytes), target.begin());
    }
}
// [end copy-rows]

vk::DeviceSize uploadLayerByLinearImage(const Gpu& gpu, const Image& image, std::uint32_t layer,
                                        std::span<const std::byte> pixels, const ImageUse& next) {
    requireWholeLayer(image, pixels);
    // [begin linear]
    const ImageRequest request{
        .format = image.format,
        .extent = image.extent,
        .usage = vk::ImageUsageFlagBits::eTransferSrc,
        .tiling = vk::ImageTiling::eLinear,
    };
    if (!canCreateImage(gpu, request)) {
        uploadLayer(gpu, image, layer, pixels, next);
        return bytesPerRow(image);
    }
    const Image linear = createImage(gpu, request);
    const vk::SubresourceLayout layout =
        linear.handle.getSubresourceLayout({.aspectMask = vk::ImageAspectFlagBits::eColor});
    copyRows(pixels, bytesPerRow(image), layout, linear.memory.mapped());
    linear.memory.flush({.offset = layout.offset, .size = layout.size});
    // [end linear]

    // [begin copy-image]
    // The copy must not read before the layout has changed. Submitting makes the CPU's writes visible.
    const vk::ImageMemoryBarrier2 filledThenRead{
        .dstStageMask = vk::PipelineStageFlagBits2::eCopy,
        .dstAccessMask = vk::AccessFlagBits2::eTransferRead,
        .oldLayout = vk::ImageLayout::ePreinitialized,
        .newLayout = vk::ImageLayout::eTransferSrcOptimal,
        .image = *linear.handle,
        .subresourceRange = layerRange(0),
    };
    const vk::ImageCopy region{
        .srcSubresource = layerToCopy(0),
        .dstSubresource = layerToCopy(layer),
        .extent = toExtent3D(image.extent),
    };
    writeLayer(gpu, image, layer, next, [&](const vk::raii::CommandBuffer& commands) {
        recordBarrier(commands, filledThenRead);
        commands.copyImage(*linear.handle, vk::ImageLayout::eTransferSrcOptimal, *image.handle,
                           vk::ImageLayout::eTransferDstOptimal, region);
    });
    // [end copy-image]
    return layout.rowPitch;
}

// [begin download]
std::vector<std::byte> downloadLayer(const Gpu& gpu, const Image& image, std::uint32_t layer,
                                     const ImageUse& last) {
    // The copy must not read the layer until its last use is over.
    const vk::ImageMemoryBarrier2 usedThenRead{
        .srcStageMask = last.stages,
        .srcAccessMask = last.access,
        .dstStageMask = vk::PipelineStageFlagBits2::eCopy,
        .dstAccessMask = vk::AccessFlagBits2::eTransferRead,
        .oldLayout = last.layout,
        .newLayout = vk::ImageLayout::eTransferSrcOptimal,
        .image = *image.handle,
        .subresourceRange = layerRange(layer),
    };
    const vk::BufferImageCopy region{
        .imageSubresource = layerToCopy(layer),
        .imageExtent = toExtent3D(image.extent),
    };
    const vk::DeviceSize size = bytesPerRow(image) * image.extent.height;
    return readBack(gpu, size, [&](const vk::raii::CommandBuffer& commands, vk::Buffer readbackBuffer) {
        recordBarrier(commands, usedThenRead);
        commands.copyImageToBuffer(*image.handle, vk::ImageLayout::eTransferSrcOptimal, readbackBuffer,
                                   region);
    });
}
// [end download]

} // namespace steps
