#include "07_commands/commands.hpp"

#include "07_commands/borrowed.hpp"
#include "common/log.hpp"

namespace steps {

// [begin create]
Commands createCommands(const Gpu& gpu, vk::CommandPoolCreateFlags flags) {
    Commands commands;
    commands.pool = gpu.device.createCommandPool({.flags = flags, .queueFamilyIndex = gpu.families.graphics});
    std::vector<vk::raii::CommandBuffer> buffers = gpu.device.allocateCommandBuffers({
        .commandPool = *commands.pool,
        .level = vk::CommandBufferLevel::ePrimary,
        .commandBufferCount = 1,
    });
    commands.buffer = std::move(buffers.front());
    return commands;
}
// [end create]

// [begin record]
void recordOnce(const vk::raii::CommandBuffer& buffer, const Recorder& record) {
    buffer.begin({.flags = vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
    record(buffer);
    buffer.end();
}
// [end record]

// [begin submit]
void submitAndWait(const Gpu& gpu, const vk::raii::CommandBuffer& buffer) {
    const BorrowedFence finished{gpu.device};
    const vk::CommandBufferSubmitInfo bufferInfo{.commandBuffer = *buffer};
    gpu.graphicsQueue.submit2(
        vk::SubmitInfo2{.commandBufferInfoCount = 1, .pCommandBufferInfos = &bufferInfo}, finished.handle());
    // Submitting returns at once. Until the GPU has finished, the buffer must not be reset or freed.
    finished.wait();
}
// [end submit]

// [begin run-once]
void runOnce(const Gpu& gpu, const Recorder& record) {
    const Commands commands = createCommands(gpu, vk::CommandPoolCreateFlagBits::eTransient);
    recordOnce(commands.buffer, record);
    submitAndWait(gpu, commands.buffer);
}
// [end run-once]

// [begin idle]
IdleGuard::~IdleGuard() {
    // A destructor must not throw, so errors are ignored here. A wait that ran out of memory is tried once
    // more. If the device is lost, its objects may be destroyed without waiting.
    for (int attempt = 0; attempt < 2; ++attempt) {
        try {
            device_.waitIdle();
            return;
        } catch (const vk::SystemError& error) {
            logNotice(error.what());
        }
    }
}
// [end idle]

} // namespace steps
