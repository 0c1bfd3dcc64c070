#pragma once

#include "10_buffers/buffer.hpp"

namespace steps {

/// A buffer that shaders reach through a pointer. Nothing tells Vulkan which commands use it.
struct AddressedBuffer {
    vk::raii::DeviceMemory memory;
    vk::raii::Buffer handle;
    /// Of its first byte, for as long as the buffer lives.
    vk::DeviceAddress address = 0;
};

/// In the GPU's own memory, with eShaderDeviceAddress added to `usage`. It needs bufferDeviceAddress enabled.
AddressedBuffer createAddressedBuffer(const Gpu& gpu, vk::DeviceSize size, vk::BufferUsageFlags usage);

/// One that holds `bytes`, ready for shaders to read at `readers`. It waits for the GPU.
AddressedBuffer uploadAddressedBuffer(const Gpu& gpu, std::span<const std::byte> bytes,
                                      vk::PipelineStageFlags2 readers);

} // namespace steps
