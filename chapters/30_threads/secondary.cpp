#include "30_threads/secondary.hpp"

#include "14_graphics_pipeline/rendering.hpp"

#include <vector>

namespace steps {

// [begin allocate]
vk::raii::CommandBuffer allocateSecondary(const Gpu& gpu, vk::CommandPool pool) {
    std::vector<vk::raii::CommandBuffer> buffers = gpu.device.allocateCommandBuffers({
        .commandPool = pool,
        .level = vk::CommandBufferLevel::eSecondary,
        .commandBufferCount = 1,
    });
    return std::move(buffers.front());
}
// [end allocate]

// [begin begin]
void beginSecondary(const vk::raii::CommandBuffer& commands, const TargetFormats& formats,
                    vk::CommandBufferUsageFlags usage) {
    const vk::CommandBufferInheritanceRenderingInfo rendering{
        .colorAttachmentCount = 1,
        .pColorAttachmentFormats = &formats.color,
        .depthAttachmentFormat = formats.depth,
        .rasterizationSamples = vk::SampleCountFlagBits::e1,
    };
    const vk::CommandBufferInheritanceInfo inheritance{.pNext = &rendering};
    commands.begin({
        .flags = usage | vk::CommandBufferUsageFlagBits::eRenderPassContinue,
        .pInheritanceInfo = &inheritance,
    });
}
// [end begin]

// [begin rendering]
void beginRenderingForSecondaries(const Frame& frame, Color background, const Attachment& depth) {
    const vk::RenderingAttachmentInfo color = colorAttachment(frame.view, background);
    const vk::RenderingAttachmentInfo depthPart = depthAttachment(*depth.view);
    recordDepthBarrier(frame.commands, depth.image);
    frame.commands.beginRendering({
        .flags = vk::RenderingFlagBits::eContentsSecondaryCommandBuffers,
        .renderArea = {.extent = frame.extent},
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
        .pDepthAttachment = &depthPart,
    });
}
// [end rendering]

} // namespace steps
