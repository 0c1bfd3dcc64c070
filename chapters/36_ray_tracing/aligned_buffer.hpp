#pragma once

#include "27_storage_buffers/addresses.hpp"
#include "common/error.hpp"

namespace steps {

/// A buffer with room for some bytes at an address that is a multiple of some number. Its own may not be one.
struct AlignedBuffer {
    AlignedBuffer(const Gpu& gpu, vk::DeviceSize size, vk::DeviceSize alignment, vk::BufferUsageFlags usage)
        : buffer{createAddressedBuffer(gpu, size + alignment, usage | vk::BufferUsageFlagBits::eTransferDst)},
          address{alignUp(buffer.address, alignment)} {}

    /// Up to 64 KiB, and a multiple of 4. It counts as a transfer.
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
