#include "44_descriptor_heaps/heap.hpp"

#include "19_textures/texture.hpp"

namespace steps {
namespace {

// [begin place]
/// Where the CPU reaches a range of the heap's buffer.
vk::HostAddressRangeEXT hostRange(const DescriptorHeap& heap, ByteRange bytes) {
    return {.address = heap.buffer.memory.mapped().subspan(bytes.offset).data(), .size = bytes.size};
}
// [end place]

} // namespace

Buffer createMappedBuffer(const Gpu& gpu, vk::DeviceSize size, vk::BufferUsageFlags usage) {
    // [begin needs]
    using enum vk::MemoryPropertyFlagBits;
    // Shaders read it in every frame, so it should be in the GPU's own memory, where the CPU can map that.
    constexpr MemoryNeeds needs{.required = eHostVisible | eHostCoherent, .preferred = eDeviceLocal};
    // [end needs]
    const vk::MemoryAllocateFlagsInfo withAddress{.flags = vk::MemoryAllocateFlagBits::eDeviceAddress};
    vk::raii::Buffer handle = gpu.device.createBuffer(
        {.size = size, .usage = usage | vk::BufferUsageFlagBits::eShaderDeviceAddress});
    Memory memory{gpu, handle.getMemoryRequirements(), needs, &withAddress};
    handle.bindMemory(memory.handle(), 0);
    return {.memory = std::move(memory), .handle = std::move(handle), .size = size};
}

vk::DeviceAddress addressOf(const Gpu& gpu, const Buffer& buffer) {
    return gpu.device.getBufferAddress({.buffer = *buffer.handle});
}

// [begin create]
DescriptorHeap createHeap(const Gpu& gpu, const HeapLayout& layout, vk::BufferUsageFlags moreUsage) {
    // The buffer's own address need not be aligned as a heap's must, so we leave room to start later.
    Buffer buffer = createMappedBuffer(gpu, layout.size + layout.alignment - 1,
                                       vk::BufferUsageFlagBits::eDescriptorHeapEXT | moreUsage);
    const vk::DeviceAddress first = addressOf(gpu, buffer);
    const vk::DeviceAddress aligned = alignUp(first, layout.alignment);
    return {.layout = layout, .buffer = std::move(buffer), .start = aligned - first, .address = aligned};
}
// [end create]

// [begin uniform]
void writeUniformDescriptor(const Gpu& gpu, const DescriptorHeap& heap, std::uint32_t index,
                            vk::DeviceAddressRangeEXT block) {
    const vk::ResourceDescriptorInfoEXT resource{.type = vk::DescriptorType::eUniformBuffer, .data = &block};
    const ByteRange bytes = heap.inBuffer(heap.layout.buffers[index]);
    gpu.device.writeResourceDescriptorsEXT(resource, hostRange(heap, bytes));
}
// [end uniform]

// [begin image]
void writeImageDescriptor(const Gpu& gpu, const DescriptorHeap& heap, std::uint32_t index,
                          const Image& image) {
    // Only the description of a view is needed. No vk::ImageView is made from it.
    const vk::ImageViewCreateInfo view{
        .image = *image.handle,
        .viewType = vk::ImageViewType::e2D,
        .format = image.format,
        .subresourceRange = layerRange(0),
    };
    const vk::ImageDescriptorInfoEXT contents{.pView = &view, .layout = sampled.layout};
    const vk::ResourceDescriptorInfoEXT resource{.type = vk::DescriptorType::eSampledImage,
                                                 .data = &contents};
    const ByteRange bytes = heap.inBuffer(heap.layout.images[index]);
    gpu.device.writeResourceDescriptorsEXT(resource, hostRange(heap, bytes));
}
// [end image]

// [begin sampler]
void writeSamplerDescriptor(const Gpu& gpu, const DescriptorHeap& heap, std::uint32_t index,
                            const vk::SamplerCreateInfo& sampler) {
    const ByteRange bytes = heap.inBuffer(heap.layout.samplers[index]);
    gpu.device.writeSamplerDescriptorsEXT(sampler, hostRange(heap, bytes));
}
// [end sampler]

// [begin bind]
void bindHeaps(const vk::raii::CommandBuffer& commands, const DescriptorHeap& resources,
               const DescriptorHeap& samplers) {
    const auto describe = [](const DescriptorHeap& heap) {
        return vk::BindHeapInfoEXT{
            .heapRange = {.address = heap.address, .size = heap.layout.size},
            .reservedRangeOffset = heap.layout.reserved.offset,
            .reservedRangeSize = heap.layout.reserved.size,
        };
    };
    commands.bindResourceHeapEXT(describe(resources));
    commands.bindSamplerHeapEXT(describe(samplers));
}
// [end bind]

// [begin push]
void pushData(const vk::raii::CommandBuffer& commands, std::uint32_t offset,
              std::span<const std::byte> bytes) {
    commands.pushDataEXT({.offset = offset, .data = {.address = bytes.data(), .size = bytes.size()}});
}
// [end push]

} // namespace steps
