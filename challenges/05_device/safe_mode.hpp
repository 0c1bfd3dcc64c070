#pragma once

#include "05_device/device.hpp"

namespace steps {

/// The features that make an access out of bounds harmless.
struct Safety {
    /// robustBufferAccess: an access stays within the buffer's memory.
    bool buffers = false;
    /// robustImageAccess: a read outside an image gives zeros, except perhaps for alpha.
    bool images = false;
    /// robustBufferAccess2: a read outside a buffer gives zeros, and a write there is dropped.
    bool strictBuffers = false;
    /// robustImageAccess2: as for `images`, with an exact rule for alpha.
    bool strictImages = false;
    /// nullDescriptor: a null handle may stand in for a buffer or an image.
    bool nullDescriptors = false;
};

/// What this GPU offers. `info` describes it, and it has Vulkan 1.3.
Safety querySafety(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info);

/// A device with one graphics queue, and those of the wanted features that the GPU offers.
vk::raii::Device createSafeDevice(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info,
                                  const Safety& wanted);

} // namespace steps
