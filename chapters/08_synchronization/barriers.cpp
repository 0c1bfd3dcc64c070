#include "08_synchronization/barriers.hpp"

#include "06_swapchain/swapchain.hpp"

namespace steps {

// [begin kinds]
void recordBarrier(const vk::raii::CommandBuffer& commands, const vk::MemoryBarrier2& barrier) {
    commands.pipelineBarrier2({.memoryBarrierCount = 1, .pMemoryBarriers = &barrier});
}

void recordBarrier(const vk::raii::CommandBuffer& commands, const vk::BufferMemoryBarrier2& barrier) {
    commands.pipelineBarrier2({.bufferMemoryBarrierCount = 1, .pBufferMemoryBarriers = &barrier});
}

void recordBarrier(const vk::raii::CommandBuffer& commands, const vk::ImageMemoryBarrier2& barrier) {
    commands.pipelineBarrier2({.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &barrier});
}
// [end kinds]

// [begin acquire]
void recordAcquireBarrier(const vk::raii::CommandBuffer& commands, vk::Image image, const ImageUse& use) {
    // The layout must not change while the display still reads the image. The semaphore holds back only the
    // stages that wait for it, so the barrier has to start from those same stages.
    const vk::ImageMemoryBarrier2 shownThenWritten{
        .srcStageMask = use.stages,
        .dstStageMask = use.stages,
        .dstAccessMask = use.access,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = use.layout,
        .image = image,
        .subresourceRange = wholeColorImage,
    };
    recordBarrier(commands, shownThenWritten);
}
// [end acquire]

// [begin present]
void recordPresentBarrier(const vk::raii::CommandBuffer& commands, vk::Image image, const ImageUse& use) {
    // The layout must not change before our writes are done, and the semaphore must not be signaled before
    // the layout has changed. So the barrier ends at the stages that signal it.
    const vk::ImageMemoryBarrier2 writtenThenShown{
        .srcStageMask = use.stages,
        .srcAccessMask = use.access,
        .dstStageMask = use.stages,
        .oldLayout = use.layout,
        .newLayout = vk::ImageLayout::ePresentSrcKHR,
        .image = image,
        .subresourceRange = wholeColorImage,
    };
    recordBarrier(commands, writtenThenShown);
}
// [end present]

} // namespace steps
