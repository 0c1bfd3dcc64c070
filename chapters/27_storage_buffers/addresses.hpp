#pragma once

#include "10_buffers/buffer.hpp"

namespace steps {

/// A buffer that shaders reach through a pointer. Nothing tells Vulkan which commands use it.
struct AddressedBuffer {
    vk::raii::DeviceMemory memory;
    vk::raii::Buffer handle;
    /// The address of the buffer's first byte. It stays valid for as long as the buffer lives.
    vk::DeviceAddress address = 0;
};

/// Creates a buffer in device-local memory, with eShaderDeviceAddress added to `usage`. It needs the feature
/// bufferDeviceAddress.
AddressedBuffer createAddressedBuffer(const Gpu& gpu, vk::DeviceSize size, vk::BufferUsageFlags usage);

/// Creates such a buffer with `bytes` in it, ready for shaders to read in the stages `readers`. It waits for
/// the GPU.
AddressedBuffer uploadAddressedBuffer(const Gpu& gpu, std::span<const std::byte> bytes,
                                      vk::PipelineStageFlags2 readers);

} // namespace steps
