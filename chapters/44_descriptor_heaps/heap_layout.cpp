#include "44_descriptor_heaps/heap_layout.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {

HeapLimits queryHeapLimits(const Gpu& gpu) {
    return gpu.physicalDevice.getProperties2<vk::PhysicalDeviceProperties2, HeapLimits>().get<HeapLimits>();
}

void requireHeapFits(const HeapLayout& layout, vk::DeviceSize mostBytes, const char* name) {
    if (layout.size > mostBytes) {
        throw Unsupported{
            fmt::format("a {} of {} bytes is past this GPU's limit of {}. Use fewer descriptors.", name,
                        layout.size, mostBytes)};
    }
}

// [begin resources]
HeapLayout layOutResourceHeap(const HeapLimits& limits, std::uint32_t bufferCount, std::uint32_t imageCount) {
    // A descriptor's size is always a multiple of its alignment, so the size serves as the stride.
    const vk::DeviceSize buffersEnd = bufferCount * limits.bufferDescriptorSize;
    const vk::DeviceSize imagesStart = alignUp(buffersEnd, limits.imageDescriptorAlignment);
    const vk::DeviceSize imagesEnd = imagesStart + imageCount * limits.imageDescriptorSize;
    // The driver may keep both kinds of descriptor in its range.
    const vk::DeviceSize reservedStart =
        alignUp(imagesEnd, std::max(limits.bufferDescriptorAlignment, limits.imageDescriptorAlignment));

    const HeapLayout layout{
        .buffers = {.offset = 0, .stride = static_cast<std::uint32_t>(limits.bufferDescriptorSize)},
        .images = {.offset = static_cast<std::uint32_t>(imagesStart),
                   .stride = static_cast<std::uint32_t>(limits.imageDescriptorSize)},
        .reserved = {.offset = reservedStart, .size = limits.minResourceHeapReservedRange},
        .size = reservedStart + limits.minResourceHeapReservedRange,
        .alignment = limits.resourceHeapAlignment,
    };
    requireHeapFits(layout, limits.maxResourceHeapSize, "resource heap");
    return layout;
}
// [end resources]

// [begin samplers]
HeapLayout layOutSamplerHeap(const HeapLimits& limits, std::uint32_t samplerCount) {
    const vk::DeviceSize samplersEnd = samplerCount * limits.samplerDescriptorSize;
    const HeapLayout layout{
        .samplers = {.offset = 0, .stride = static_cast<std::uint32_t>(limits.samplerDescriptorSize)},
        .reserved = {.offset = samplersEnd, .size = limits.minSamplerHeapReservedRange},
        .size = samplersEnd + limits.minSamplerHeapReservedRange,
        .alignment = limits.samplerHeapAlignment,
    };
    requireHeapFits(layout, limits.maxSamplerHeapSize, "sampler heap");
    return layout;
}
// [end samplers]

} // namespace steps
