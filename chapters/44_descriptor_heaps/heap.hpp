#pragma once

#include "10_buffers/buffer.hpp"
#include "11_images/image.hpp"
#include "44_descriptor_heaps/heap_layout.hpp"

namespace steps {

/// A buffer that the CPU writes, in coherent memory, and that has a device address.
Buffer createMappedBuffer(const Gpu& gpu, vk::DeviceSize size, vk::BufferUsageFlags usage);
vk::DeviceAddress addressOf(const Gpu& gpu, const Buffer& buffer);

// [begin heap]
/// A range of a mapped buffer. Vulkan has no object for a heap.
struct DescriptorHeap {
    HeapLayout layout;
    Buffer buffer;
    /// Where the heap begins in the buffer. The offsets in `layout` count from here.
    vk::DeviceSize start = 0;
    /// The device address of that byte.
    vk::DeviceAddress address = 0;

    /// Where a range of the heap lies in the buffer, and so in its memory.
    [[nodiscard]] ByteRange inBuffer(ByteRange range) const { return {start + range.offset, range.size}; }
};
// [end heap]

/// `moreUsage` is for a heap that the GPU writes to as well.
DescriptorHeap createHeap(const Gpu& gpu, const HeapLayout& layout, vk::BufferUsageFlags moreUsage = {});

// Each writes element `index` of its array in the heap. No frame in flight may read that element.

void writeUniformDescriptor(const Gpu& gpu, const DescriptorHeap& heap, std::uint32_t index,
                            vk::DeviceAddressRangeEXT block);
/// Level 0 of the image's first layer, as a 2D sampled image in the layout of `sampled`.
void writeImageDescriptor(const Gpu& gpu, const DescriptorHeap& heap, std::uint32_t index,
                          const Image& image);
void writeSamplerDescriptor(const Gpu& gpu, const DescriptorHeap& heap, std::uint32_t index,
                            const vk::SamplerCreateInfo& sampler);

/// It invalidates the command buffer's descriptor sets and push constants.
void bindHeaps(const vk::raii::CommandBuffer& commands, const DescriptorHeap& resources,
               const DescriptorHeap& samplers);

/// Sets some bytes of the push data, and leaves the rest. The offset and the size are multiples of 4.
void pushData(const vk::raii::CommandBuffer& commands, std::uint32_t offset,
              std::span<const std::byte> bytes);

} // namespace steps
