#include "18_depth_stencil/depth.hpp"

#include "14_graphics_pipeline/rendering.hpp"
#include "common/error.hpp"

#include <array>

namespace steps {

// [begin format]
vk::Format chooseDepthFormat(const Gpu& gpu, Stencil stencil) {
    using enum vk::Format;
    // Every GPU has one of each pair, but Vulkan does not say which.
    const std::array candidates = stencil == Stencil::with ? std::array{eD32SfloatS8Uint, eD24UnormS8Uint}
                                                           : std::array{eD32Sfloat, eX8D24UnormPack32};
    for (const vk::Format format : candidates) {
        const vk::FormatFeatureFlags features = formatFeatures(gpu, format, vk::ImageTiling::eOptimal);
        if (features & vk::FormatFeatureFlagBits::eDepthStencilAttachment) {
            return format;
        }
    }
    throw Unsupported{"this GPU has no depth format that Vulkan requires. Try another with --gpu."};
}
// [end format]

// [begin aspects]
vk::ImageAspectFlags aspectsOf(vk::Format format) {
    using enum vk::Format;
    switch (format) {
    case eD16Unorm:
    case eX8D24UnormPack32:
    case eD32Sfloat:
        return vk::ImageAspectFlagBits::eDepth;
    case eD16UnormS8Uint:
    case eD24UnormS8Uint:
    case eD32SfloatS8Uint:
        return vk::ImageAspectFlagBits::eDepth | vk::ImageAspectFlagBits::eStencil;
    case eS8Uint:
        return vk::ImageAspectFlagBits::eStencil;
    default:
        return vk::ImageAspectFlagBits::eColor;
    }
}
// [end aspects]

// [begin create]
Attachment createAttachment(const Gpu& gpu, const ImageRequest& request) {
    Image image = createImage(gpu, request);
    vk::raii::ImageView view = gpu.device.createImageView({
        .image = *image.handle,
        .viewType = vk::ImageViewType::e2D,
        .format = request.format,
        .subresourceRange = {.aspectMask = aspectsOf(request.format), .levelCount = 1, .layerCount = 1},
    });
    return {.image = std::move(image), .view = std::move(view)};
}

Attachment createDepthBuffer(const Gpu& gpu, vk::Format format, vk::Extent2D extent) {
    return createAttachment(
        gpu, {.format = format, .extent = extent, .usage = vk::ImageUsageFlagBits::eDepthStencilAttachment});
}
// [end create]

// [begin barrier]
void recordDepthBarrier(const vk::raii::CommandBuffer& commands, const Image& depth) {
    constexpr vk::PipelineStageFlags2 tests =
        vk::PipelineStageFlagBits2::eEarlyFragmentTests | vk::PipelineStageFlagBits2::eLateFragmentTests;
    // This frame must not clear the image while the last frame is still writing to it.
    vk::ImageMemoryBarrier2 writtenThenCleared{
        .srcStageMask = tests,
        .srcAccessMask = vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
        .dstStageMask = tests,
        .dstAccessMask = vk::AccessFlagBits2::eDepthStencilAttachmentRead |
                         vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
        .oldLayout = vk::ImageLayout::eUndefined,
        .newLayout = vk::ImageLayout::eDepthAttachmentOptimal,
        .image = *depth.handle,
        .subresourceRange = {.aspectMask = vk::ImageAspectFlagBits::eDepth, .levelCount = 1, .layerCount = 1},
    };
    recordBarrier(commands, writtenThenCleared);

    if (aspectsOf(depth.format) & vk::ImageAspectFlagBits::eStencil) {
        writtenThenCleared.newLayout = vk::ImageLayout::eStencilAttachmentOptimal;
        writtenThenCleared.subresourceRange.aspectMask = vk::ImageAspectFlagBits::eStencil;
        recordBarrier(commands, writtenThenCleared);
    }
}
// [end barrier]

// [begin rendering]
vk::RenderingAttachmentInfo depthAttachment(vk::ImageView view, float farthest) {
    return {
        .imageView = view,
        .imageLayout = vk::ImageLayout::eDepthAttachmentOptimal,
        .loadOp = vk::AttachmentLoadOp::eClear,
        .storeOp = vk::AttachmentStoreOp::eDontCare,
        .clearValue = vk::ClearDepthStencilValue{.depth = farthest, .stencil = 0},
    };
}

void beginRendering(const Frame& frame, Color background, const Attachment& depth, float farthest) {
    const vk::RenderingAttachmentInfo color = colorAttachment(frame.view, background);
    const vk::RenderingAttachmentInfo depthPart = depthAttachment(*depth.view, farthest);
    vk::RenderingAttachmentInfo stencilPart = depthPart;
    stencilPart.imageLayout = vk::ImageLayout::eStencilAttachmentOptimal;
    const bool hasStencil{aspectsOf(depth.image.format) & vk::ImageAspectFlagBits::eStencil};

    recordDepthBarrier(frame.commands, depth.image);
    frame.commands.beginRendering({
        .renderArea = {.extent = frame.extent},
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
        .pDepthAttachment = &depthPart,
        .pStencilAttachment = hasStencil ? &stencilPart : nullptr,
    });
    setViewportAndScissor(frame.commands, frame.extent);
}
// [end rendering]

} // namespace steps
