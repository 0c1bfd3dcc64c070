#include "challenge/replace.hpp"

#include "08_synchronization/barriers.hpp"
#include "19_textures/texture.hpp"

#include <array>

namespace steps {

void recordImageChange(const Gpu& gpu, const vk::raii::CommandBuffer& commands, const DescriptorHeap& heap,
                       std::uint32_t index, const Image& image) {
    const ByteRange element = heap.inBuffer(heap.layout.images[index]);
    const vk::ImageViewCreateInfo whole{.image = *image.handle,
                                        .viewType = vk::ImageViewType::e2D,
                                        .format = image.format,
                                        .subresourceRange = layerRange(0)};
    const vk::ImageDescriptorInfoEXT described{.pView = &whole, .layout = sampled.layout};
    // No GPU's imageDescriptorSize is larger.
    std::array<std::byte, 64> descriptor{};
    gpu.device.writeResourceDescriptorsEXT(
        vk::ResourceDescriptorInfoEXT{.type = vk::DescriptorType::eSampledImage, .data = &described},
        vk::HostAddressRangeEXT{.address = descriptor.data(), .size = element.size});

    // Earlier draws must have read the old descriptor. An earlier change is chained to this by its own
    // barrier, which has also made its write available.
    const vk::BufferMemoryBarrier2 readThenReplaced{
        .srcStageMask = vk::PipelineStageFlagBits2::eFragmentShader,
        .dstStageMask = vk::PipelineStageFlagBits2::eClear,
        .dstAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .buffer = *heap.buffer.handle,
        .offset = element.offset,
        .size = element.size,
    };
    recordBarrier(commands, readThenReplaced);
    commands.updateBuffer<std::byte>(*heap.buffer.handle, element.offset,
                                     {static_cast<std::uint32_t>(element.size), descriptor.data()});
    // Later draws must not read the descriptor until it has been written.
    const vk::BufferMemoryBarrier2 replacedThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eClear,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eFragmentShader,
        .dstAccessMask = vk::AccessFlagBits2::eResourceHeapReadEXT,
        .buffer = *heap.buffer.handle,
        .offset = element.offset,
        .size = element.size,
    };
    recordBarrier(commands, replacedThenRead);
}

} // namespace steps
