#pragma once

#include "27_storage_buffers/addresses.hpp"
#include "common/error.hpp"

namespace steps {

/// A buffer with room for `size` bytes at an aligned address. The buffer's own start may not be aligned.
struct AlignedBuffer {
    AlignedBuffer(const Gpu& gpu, vk::DeviceSize size, vk::DeviceSize alignment, vk::BufferUsageFlags usage)
        : buffer{createAddressedBuffer(gpu, size + alignment, usage | vk::BufferUsageFlagBits::eTransferDst)},
          address{alignUp(buffer.address, alignment)} {}

    /// Records a write of up to 64 KiB, whose size is a multiple of 4. For barriers it counts as a transfer.
    void recordUpdate(const vk::raii::CommandBuffer& commands, std::span<const std::byte> bytes) const {
        if (bytes.size() > 65536) {
            throw Error{
                "updateBuffer takes 64 KiB at most. Copy more from a staging buffer, as in chapter 10."};
        }
        commands.updateBuffer<std::byte>(*buffer.handle, address - buffer.address, bytes);
    }

    AddressedBuffer buffer;
    vk::DeviceAddress address;
};

} // namespace steps
