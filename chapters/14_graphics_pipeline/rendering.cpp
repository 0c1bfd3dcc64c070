#include "14_graphics_pipeline/rendering.hpp"

#include "07_commands/clear.hpp"

namespace steps {

// [begin rendering]
vk::RenderingAttachmentInfo colorAttachment(vk::ImageView view, Color background) {
    return {
        .imageView = view,
        .imageLayout = colorTarget.layout,
        .loadOp = vk::AttachmentLoadOp::eClear,
        .storeOp = vk::AttachmentStoreOp::eStore,
        .clearValue = toClearColor(background),
    };
}

void beginRendering(const vk::raii::CommandBuffer& commands, vk::ImageView view, vk::Extent2D extent,
                    Color background) {
    const vk::RenderingAttachmentInfo color = colorAttachment(view, background);
    commands.beginRendering({
        .renderArea = {.extent = extent},
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
    });
}
// [end rendering]

// [begin viewport]
void setViewportAndScissor(const vk::raii::CommandBuffer& commands, vk::Extent2D extent) {
    const vk::Viewport viewport{
        .width = static_cast<float>(extent.width),
        .height = static_cast<float>(extent.height),
        .minDepth = 0,
        .maxDepth = 1,
    };
    commands.setViewport(0, viewport);
    commands.setScissor(0, vk::Rect2D{.extent = extent});
}
// [end viewport]

} // namespace steps
