#include "07_commands/borrowed.hpp"

#include "06_swapchain/swapchain.hpp"

#include <limits>
#include <tuple>

namespace steps {

BorrowedFence::BorrowedFence(const vk::raii::Device& device)
    : device_{device}, fence_{device, vk::FenceCreateInfo{}} {}

void BorrowedFence::wait() const {
    std::ignore = device_.waitForFences(*fence_, VK_TRUE, std::numeric_limits<std::uint64_t>::max());
}

void prepareToClear(const vk::raii::CommandBuffer& commands, vk::Image image) {
    // The clear must not write before the layout has changed. The CPU has already waited for the image.
    const vk::ImageMemoryBarrier2 barrier{
        .dstStageMask = vk::PipelineStageFlagBits2::eClear,
        .dstAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = vk::ImageLayout::eTransferDstOptimal,
        .image = image,
        .subresourceRange = wholeColorImage,
    };
    commands.pipelineBarrier2({.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &barrier});
}

void prepareToPresent(const vk::raii::CommandBuffer& commands, vk::Image image) {
    // The layout must not change before the clear has written. The CPU waits for both before it presents.
    const vk::ImageMemoryBarrier2 barrier{
        .srcStageMask = vk::PipelineStageFlagBits2::eClear,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .oldLayout = vk::ImageLayout::eTransferDstOptimal,
        .newLayout = vk::ImageLayout::ePresentSrcKHR,
        .image = image,
        .subresourceRange = wholeColorImage,
    };
    commands.pipelineBarrier2({.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &barrier});
}

} // namespace steps
