// Borrowed from chapter 10, which explains it: a buffer is a run of bytes that commands can write and read.
#pragma once

#include "common/vulkan.hpp"

#include <bit>

namespace steps {

struct BorrowedBuffer {
    BorrowedBuffer(const vk::raii::Device& device, vk::DeviceSize size) {
        handle = device.createBuffer({
            .size = size,
            .usage = vk::BufferUsageFlagBits::eTransferSrc | vk::BufferUsageFlagBits::eTransferDst,
        });
        const vk::MemoryRequirements needs = handle.getMemoryRequirements();
        const auto firstAllowedType = static_cast<std::uint32_t>(std::countr_zero(needs.memoryTypeBits));
        memory = device.allocateMemory({.allocationSize = needs.size, .memoryTypeIndex = firstAllowedType});
        handle.bindMemory(*memory, 0);
    }

    vk::raii::DeviceMemory memory{nullptr};
    vk::raii::Buffer handle{nullptr};
};

} // namespace steps
