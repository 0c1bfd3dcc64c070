#include "08_synchronization/sync.hpp"

#include <limits>
#include <tuple>

namespace steps {

// [begin fences]
vk::raii::Fence createSignaledFence(const vk::raii::Device& device) {
    return device.createFence({.flags = vk::FenceCreateFlagBits::eSignaled});
}

void waitForFence(const vk::raii::Device& device, vk::Fence fence) {
    // With no time-out, the result is always success. Errors are thrown.
    std::ignore = device.waitForFences(fence, VK_TRUE, std::numeric_limits<std::uint64_t>::max());
}
// [end fences]

// [begin semaphores]
std::vector<vk::raii::Semaphore> createSemaphores(const vk::raii::Device& device, std::size_t count) {
    std::vector<vk::raii::Semaphore> semaphores;
    while (semaphores.size() < count) {
        semaphores.push_back(device.createSemaphore({}));
    }
    return semaphores;
}
// [end semaphores]

// [begin submit]
void submitFrame(const vk::raii::Queue& queue, const FrameSubmission& frame) {
    const vk::SemaphoreSubmitInfo wait{.semaphore = frame.imageReady, .stageMask = frame.stages};
    const vk::CommandBufferSubmitInfo commands{.commandBuffer = frame.commands};
    const vk::SemaphoreSubmitInfo signal{.semaphore = frame.imageDrawn, .stageMask = frame.stages};
    const vk::SubmitInfo2 submission{
        .waitSemaphoreInfoCount = 1,
        .pWaitSemaphoreInfos = &wait,
        .commandBufferInfoCount = 1,
        .pCommandBufferInfos = &commands,
        .signalSemaphoreInfoCount = 1,
        .pSignalSemaphoreInfos = &signal,
    };
    queue.submit2(submission, frame.finished);
}
// [end submit]

} // namespace steps
