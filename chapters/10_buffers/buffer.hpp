#pragma once

#include "10_buffers/memory.hpp"

#include <functional>
#include <span>
#include <vector>

namespace steps {

// [begin buffer]
struct Buffer {
    Memory memory;
    vk::raii::Buffer handle;
    /// The size that was asked for. The memory may be larger.
    vk::DeviceSize size = 0;
};

/// One side of a buffer barrier: the stages that use the buffer, and how they access it.
struct BufferUse {
    vk::PipelineStageFlags2 stages;
    vk::AccessFlags2 access;
};
// [end buffer]

Buffer createBuffer(const Gpu& gpu, vk::DeviceSize size, vk::BufferUsageFlags usage, MemoryNeeds needs);

/// A buffer that holds `bytes`, for the GPU to copy from.
Buffer createStagingBuffer(const Gpu& gpu, std::span<const std::byte> bytes);

/// A buffer in the GPU's own memory that holds `bytes`, ready for `next`. It waits for the GPU.
Buffer uploadBuffer(const Gpu& gpu, std::span<const std::byte> bytes, vk::BufferUsageFlags usage,
                    BufferUse next);

/// Gives `copy` a buffer of `size` bytes to record a copy into, waits for the GPU, and returns those bytes.
std::vector<std::byte> readBack(const Gpu& gpu, vk::DeviceSize size,
                                const std::function<void(const vk::raii::CommandBuffer&, vk::Buffer)>& copy);

/// The contents of a buffer with the usage eTransferSrc, once `lastWrite` is done. It waits for the GPU.
std::vector<std::byte> downloadBuffer(const Gpu& gpu, const Buffer& buffer, BufferUse lastWrite);

} // namespace steps
