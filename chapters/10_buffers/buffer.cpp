#include "10_buffers/buffer.hpp"

#include "07_commands/commands.hpp"
#include "08_synchronization/barriers.hpp"
#include "common/error.hpp"

#include <fmt/format.h>

namespace steps {
namespace {

void requireBufferFits(const Gpu& gpu, vk::DeviceSize size) {
    using Limits = vk::PhysicalDeviceVulkan13Properties;
    const vk::DeviceSize most = gpu.physicalDevice.getProperties2<vk::PhysicalDeviceProperties2, Limits>()
                                    .get<Limits>()
                                    .maxBufferSize;
    if (size > most) {
        throw Unsupported{
            fmt::format("a buffer of {} bytes is past this GPU's limit of {}. Use a smaller file or --size.",
                        size, most)};
    }
}

} // namespace

// [begin create]
Buffer createBuffer(const Gpu& gpu, vk::DeviceSize size, vk::BufferUsageFlags usage, MemoryNeeds needs) {
    requireBufferFits(gpu, size);
    vk::raii::Buffer handle = gpu.device.createBuffer({.size = size, .usage = usage});
    Memory memory{gpu, handle.getMemoryRequirements(), needs};
    // Offset 0 meets any alignment that the requirements can ask for.
    handle.bindMemory(memory.handle(), 0);
    return {.memory = std::move(memory), .handle = std::move(handle), .size = size};
}
// [end create]

// [begin upload]
Buffer createStagingBuffer(const Gpu& gpu, std::span<const std::byte> bytes) {
    Buffer staging = createBuffer(gpu, bytes.size(), vk::BufferUsageFlagBits::eTransferSrc, cpuWrites);
    // No barrier is needed: a submission sees all that the CPU has written and flushed before it.
    staging.memory.write(bytes);
    return staging;
}

Buffer uploadBuffer(const Gpu& gpu, std::span<const std::byte> bytes, vk::BufferUsageFlags usage,
                    BufferUse next) {
    const Buffer staging = createStagingBuffer(gpu, bytes);
    Buffer buffer = createBuffer(gpu, bytes.size(), usage | vk::BufferUsageFlagBits::eTransferDst, gpuOnly);
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        commands.copyBuffer(*staging.handle, *buffer.handle, vk::BufferCopy{.size = bytes.size()});
        // The next use, in whichever later submission, must not start until it can see what the copy wrote.
        const vk::BufferMemoryBarrier2 copiedThenUsed{
            .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
            .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
            .dstStageMask = next.stages,
            .dstAccessMask = next.access,
            .buffer = *buffer.handle,
            .size = VK_WHOLE_SIZE,
        };
        recordBarrier(commands, copiedThenUsed);
    });
    return buffer;
}
// [end upload]

// [begin read-back]
std::vector<std::byte> readBack(const Gpu& gpu, vk::DeviceSize size,
                                const std::function<void(const vk::raii::CommandBuffer&, vk::Buffer)>& copy) {
    const Buffer readbackBuffer = createBuffer(gpu, size, vk::BufferUsageFlagBits::eTransferDst, cpuReads);
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        copy(commands, *readbackBuffer.handle);
        // A fence only tells the CPU that the copy has finished. This barrier makes the bytes visible to the
        // CPU.
        const vk::BufferMemoryBarrier2 copiedThenReadByCpu{
            .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
            .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
            .dstStageMask = vk::PipelineStageFlagBits2::eHost,
            .dstAccessMask = vk::AccessFlagBits2::eHostRead,
            .buffer = *readbackBuffer.handle,
            .size = VK_WHOLE_SIZE,
        };
        recordBarrier(commands, copiedThenReadByCpu);
    });
    std::vector<std::byte> bytes(size);
    readbackBuffer.memory.read(bytes);
    return bytes;
}
// [end read-back]

// [begin download]
std::vector<std::byte> downloadBuffer(const Gpu& gpu, const Buffer& buffer, BufferUse lastWrite) {
    return readBack(
        gpu, buffer.size, [&](const vk::raii::CommandBuffer& commands, vk::Buffer readbackBuffer) {
            // The copy must not read the buffer until it has been written.
            const vk::BufferMemoryBarrier2 writtenThenCopied{
                .srcStageMask = lastWrite.stages,
                .srcAccessMask = lastWrite.access,
                .dstStageMask = vk::PipelineStageFlagBits2::eCopy,
                .dstAccessMask = vk::AccessFlagBits2::eTransferRead,
                .buffer = *buffer.handle,
                .size = VK_WHOLE_SIZE,
            };
            recordBarrier(commands, writtenThenCopied);
            commands.copyBuffer(*buffer.handle, readbackBuffer, vk::BufferCopy{.size = buffer.size});
        });
}
// [end download]

} // namespace steps
