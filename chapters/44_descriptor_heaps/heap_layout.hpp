// Where everything lies in a descriptor heap. These are plain functions of the GPU's limits.
#pragma once

#include "05_device/gpu.hpp"
#include "10_buffers/memory.hpp"

namespace steps {

// [begin features]
inline const FeatureSet descriptorHeaps{
    .name = VK_EXT_DESCRIPTOR_HEAP_EXTENSION_NAME,
    .extensions = {VK_EXT_DESCRIPTOR_HEAP_EXTENSION_NAME, VK_KHR_MAINTENANCE_5_EXTENSION_NAME},
    .features =
        {
            &vk::PhysicalDeviceDescriptorHeapFeaturesEXT::descriptorHeap,
            &vk::PhysicalDeviceMaintenance5FeaturesKHR::maintenance5,
            &vk::PhysicalDeviceVulkan12Features::bufferDeviceAddress,
        },
};
// [end features]

using HeapLimits = vk::PhysicalDeviceDescriptorHeapPropertiesEXT;

HeapLimits queryHeapLimits(const Gpu& gpu);

// [begin layout]
/// Descriptors of one kind, side by side. Both numbers are in bytes, and the offset is from the heap's start.
struct DescriptorArray {
    std::uint32_t offset = 0;
    std::uint32_t stride = 0;

    /// The bytes of one descriptor.
    [[nodiscard]] ByteRange operator[](std::uint32_t index) const {
        return {.offset = offset + vk::DeviceSize{index} * stride, .size = stride};
    }
};

/// A resource heap has no samplers, and a sampler heap has nothing else.
struct HeapLayout {
    DescriptorArray buffers;
    DescriptorArray images;
    DescriptorArray samplers;
    /// The part that belongs to the driver.
    ByteRange reserved;
    /// Of the whole heap, with its reserved range.
    vk::DeviceSize size = 0;
    /// The heap's device address has to be a multiple of this.
    vk::DeviceSize alignment = 1;
};
// [end layout]

// Both throw Unsupported where the heap would be larger than the GPU allows.
HeapLayout layOutResourceHeap(const HeapLimits& limits, std::uint32_t bufferCount, std::uint32_t imageCount);
HeapLayout layOutSamplerHeap(const HeapLimits& limits, std::uint32_t samplerCount);

/// Throws Unsupported, with `name` in its message, where the heap is larger than `mostBytes`.
void requireHeapFits(const HeapLayout& layout, vk::DeviceSize mostBytes, const char* name);

} // namespace steps
