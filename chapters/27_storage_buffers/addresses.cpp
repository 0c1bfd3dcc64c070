#include "27_storage_buffers/addresses.hpp"

#include "07_commands/commands.hpp"
#include "08_synchronization/barriers.hpp"

namespace steps {

// [begin create]
AddressedBuffer createAddressedBuffer(const Gpu& gpu, vk::DeviceSize size, vk::BufferUsageFlags usage) {
    vk::raii::Buffer handle = gpu.device.createBuffer(
        {.size = size, .usage = usage | vk::BufferUsageFlagBits::eShaderDeviceAddress});

    const vk::MemoryRequirements requirements = handle.getMemoryRequirements();
    // gpuOnly requires no flag, so some type always fits.
    const std::optional<std::uint32_t> type =
        findMemoryType(gpu.physicalDevice.getMemoryProperties(), requirements.memoryTypeBits, gpuOnly);
    const vk::MemoryAllocateFlagsInfo withAddress{.flags = vk::MemoryAllocateFlagBits::eDeviceAddress};
    vk::raii::DeviceMemory memory = gpu.device.allocateMemory({
        .pNext = &withAddress,
        .allocationSize = requirements.size,
        .memoryTypeIndex = type.value(),
    });
    handle.bindMemory(*memory, 0);

    // A buffer has an address only after it is bound to memory.
    const vk::DeviceAddress address = gpu.device.getBufferAddress({.buffer = *handle});
    return {.memory = std::move(memory), .handle = std::move(handle), .address = address};
}
// [end create]

AddressedBuffer uploadAddressedBuffer(const Gpu& gpu, std::span<const std::byte> bytes,
                                      vk::PipelineStageFlags2 readers) {
    const Buffer staging = createStagingBuffer(gpu, bytes);
    AddressedBuffer buffer = createAddressedBuffer(gpu, bytes.size(), vk::BufferUsageFlagBits::eTransferDst);
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        commands.copyBuffer(*staging.handle, *buffer.handle, vk::BufferCopy{.size = bytes.size()});
        // No shader may read before the copy has written. A read through an address is a storage read.
        const vk::MemoryBarrier2 copiedThenRead{
            .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
            .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
            .dstStageMask = readers,
            .dstAccessMask = vk::AccessFlagBits2::eShaderStorageRead,
        };
        recordBarrier(commands, copiedThenRead);
    });
    return buffer;
}

} // namespace steps
