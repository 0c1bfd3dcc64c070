#include "18_depth_stencil/c_api.h"

// [begin create]
VkFormat chooseDepthStencilFormat(const Gpu* gpu) {
    // Every GPU has one of the two, but Vulkan does not say which.
    const VkFormat candidates[] = {VK_FORMAT_D32_SFLOAT_S8_UINT, VK_FORMAT_D24_UNORM_S8_UINT};
    for (int index = 0; index < 2; ++index) {
        const VkFormatFeatureFlags features = formatFeatures(gpu, candidates[index], VK_IMAGE_TILING_OPTIMAL);
        if (features & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT) {
            return candidates[index];
        }
    }
    fail(exitUnsupported, "this GPU has no depth format that Vulkan requires. Try another.");
}

static VkImageSubresourceRange rangeOf(VkImageAspectFlags aspects) {
    return (VkImageSubresourceRange){.aspectMask = aspects, .levelCount = 1, .layerCount = 1};
}

Attachment createDepthBuffer(const Gpu* gpu, VkFormat format, VkExtent2D extent) {
    const ImageRequest request = {
        .format = format,
        .extent = extent,
        .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
        .layers = 1,
    };
    Attachment depth = {.image = createImage(gpu, &request)};
    const VkImageViewCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = depth.image.handle,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = rangeOf(VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT),
    };
    check(vkCreateImageView(gpu->device, &createInfo, NULL, &depth.view), "vkCreateImageView");
    return depth;
}
// [end create]

void destroyAttachment(const Gpu* gpu, const Attachment* attachment) {
    vkDestroyImageView(gpu->device, attachment->view, NULL);
    destroyImage(gpu, &attachment->image);
}

// [begin rendering]
/// Readies one aspect for this frame, and says how to draw to it.
static VkRenderingAttachmentInfo prepareAspect(VkCommandBuffer commands, const Attachment* depth,
                                               VkImageAspectFlags aspect, VkImageLayout layout) {
    const VkPipelineStageFlags2 tests =
        VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT;
    // This frame must not clear the image while the last frame is still writing to it.
    const VkImageMemoryBarrier2 writtenThenCleared = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = tests,
        .srcAccessMask = VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
        .dstStageMask = tests,
        .dstAccessMask =
            VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT | VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = layout,
        .image = depth->image.handle,
        .subresourceRange = rangeOf(aspect),
    };
    recordImageBarrier(commands, &writtenThenCleared);
    return (VkRenderingAttachmentInfo){
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = depth->view,
        .imageLayout = layout,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .clearValue = {.depthStencil = {.depth = 1, .stencil = 0}},
    };
}

void beginRenderingWithDepth(const Frame* frame, Color background, const Attachment* depth) {
    const VkRenderingAttachmentInfo color = colorAttachment(frame->view, background);
    const VkRenderingAttachmentInfo depthPart = prepareAspect(
        frame->commands, depth, VK_IMAGE_ASPECT_DEPTH_BIT, VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL);
    const VkRenderingAttachmentInfo stencilPart = prepareAspect(
        frame->commands, depth, VK_IMAGE_ASPECT_STENCIL_BIT, VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL);
    const VkRenderingInfo rendering = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
        .renderArea = {.extent = frame->extent},
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
        .pDepthAttachment = &depthPart,
        .pStencilAttachment = &stencilPart,
    };
    vkCmdBeginRendering(frame->commands, &rendering);
    setViewportAndScissor(frame->commands, frame->extent);
}
// [end rendering]
