// The parts of the picture. They borrow barriers from chapter 08, and a way to clear a rectangle from
// chapter 14.
#include "07_commands/clear.hpp"
#include "challenge/counter.hpp"

#include <algorithm>
#include <array>

namespace steps {
namespace {

/// Waits for the parts before, and changes the image's layout where the two differ.
void recordStep(const vk::raii::CommandBuffer& commands, vk::Image image, vk::ImageLayout from,
                vk::ImageLayout to) {
    const vk::ImageMemoryBarrier2 writtenThenWritten{
        .srcStageMask = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
        .srcAccessMask = vk::AccessFlagBits2::eColorAttachmentWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
        .dstAccessMask = vk::AccessFlagBits2::eColorAttachmentWrite,
        .oldLayout = from,
        .newLayout = to,
        .image = image,
        .subresourceRange = wholeColorImage,
    };
    commands.pipelineBarrier2({.imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &writtenThenWritten});
}

constexpr vk::ImageLayout painting = vk::ImageLayout::eColorAttachmentOptimal;

void recordRectangle(const vk::raii::CommandBuffer& commands, vk::ImageView view, vk::Rect2D area,
                     Color color) {
    const vk::RenderingAttachmentInfo attachment{
        .imageView = view,
        .imageLayout = painting,
        .loadOp = vk::AttachmentLoadOp::eClear,
        .storeOp = vk::AttachmentStoreOp::eStore,
        .clearValue = toClearColor(color),
    };
    commands.beginRendering(
        {.renderArea = area, .layerCount = 1, .colorAttachmentCount = 1, .pColorAttachments = &attachment});
    commands.endRendering();
}

} // namespace

bool isLit(std::uint32_t digit, std::uint32_t segment) {
    // Bit N stands for segment N.
    constexpr std::array<std::uint32_t, 10> lit{0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
    return (lit.at(digit) >> segment) % 2 == 1;
}

void recordBackground(const vk::raii::CommandBuffer& commands, const Swapchain& swapchain,
                      std::uint32_t imageIndex) {
    recordStep(commands, swapchain.images.at(imageIndex), vk::ImageLayout::eUndefined, painting);
    recordRectangle(commands, *swapchain.views.at(imageIndex), {.extent = swapchain.plan.extent}, night);
}

void recordSegment(const vk::raii::CommandBuffer& commands, const Swapchain& swapchain,
                   std::uint32_t imageIndex, std::uint32_t segment) {
    // The left, top, width and height of each, in a grid of 5 by 9 cells.
    constexpr std::array<std::array<std::uint32_t, 4>, segmentCount> places{
        {{1, 0, 3, 1}, {4, 1, 1, 3}, {4, 5, 1, 3}, {1, 8, 3, 1}, {0, 5, 1, 3}, {0, 1, 1, 3}, {1, 4, 3, 1}}};
    const auto [left, top, width, height] = places.at(segment);
    const vk::Extent2D extent = swapchain.plan.extent;
    const std::uint32_t cell = std::min(extent.width / 7, extent.height / 11);
    if (cell == 0) {
        return;
    }
    const vk::Rect2D area{
        .offset = {.x = static_cast<std::int32_t>((extent.width - 5 * cell) / 2 + left * cell),
                   .y = static_cast<std::int32_t>((extent.height - 9 * cell) / 2 + top * cell)},
        .extent = {.width = width * cell, .height = height * cell},
    };
    recordStep(commands, swapchain.images.at(imageIndex), painting, painting);
    recordRectangle(commands, *swapchain.views.at(imageIndex), area, rainbow(segment / 7.0));
}

void recordFinish(const vk::raii::CommandBuffer& commands, const Swapchain& swapchain,
                  std::uint32_t imageIndex) {
    recordStep(commands, swapchain.images.at(imageIndex), painting, vk::ImageLayout::ePresentSrcKHR);
}

} // namespace steps
