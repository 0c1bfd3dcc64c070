#include "challenge/counter.hpp"

#include "07_commands/borrowed.hpp"
#include "07_commands/commands.hpp"

namespace steps {

Counter::Counter(const Gpu& gpu)
    : gpu_{gpu}, pool_{gpu.device.createCommandPool({.queueFamilyIndex = gpu.families.graphics})} {}

void Counter::record(const Swapchain& swapchain) {
    // Each image has a buffer for each segment, then one for the background and one to finish.
    constexpr std::uint32_t partCount = segmentCount + 2;
    // The old recordings name images that are gone. The assignment frees them.
    buffers_ = gpu_.device.allocateCommandBuffers({
        .commandPool = *pool_,
        .commandBufferCount = partCount * static_cast<std::uint32_t>(swapchain.images.size()),
    });
    for (std::uint32_t index = 0; index < buffers_.size(); ++index) {
        const vk::raii::CommandBuffer& commands = buffers_[index];
        const std::uint32_t imageIndex = index / partCount;
        const std::uint32_t part = index % partCount;
        // With no flags, it may be submitted again each time that it has finished.
        commands.begin({});
        if (part < segmentCount) {
            recordSegment(commands, swapchain, imageIndex, part);
        } else if (part == segmentCount) {
            recordBackground(commands, swapchain, imageIndex);
        } else {
            recordFinish(commands, swapchain, imageIndex);
        }
        commands.end();
    }
}

void Counter::show(std::uint32_t imageIndex, std::uint32_t digit) const {
    std::vector<vk::CommandBufferSubmitInfo> parts;
    const auto add = [&](std::uint32_t part) {
        parts.push_back({.commandBuffer = *buffers_[imageIndex * (segmentCount + 2) + part]});
    };
    add(segmentCount);
    for (std::uint32_t segment = 0; segment < segmentCount; ++segment) {
        if (isLit(digit, segment)) {
            add(segment);
        }
    }
    add(segmentCount + 1);

    const BorrowedFence shown{gpu_.device};
    gpu_.graphicsQueue.submit2(vk::SubmitInfo2{}.setCommandBufferInfos(parts), shown.handle());
    shown.wait();
}

} // namespace steps
