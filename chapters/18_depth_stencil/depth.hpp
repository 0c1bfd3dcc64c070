#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "11_images/image.hpp"
#include "common/color.hpp"

namespace steps {

// [begin attachment]
/// An image that we create and render to, with a view of all its aspects.
struct Attachment {
    Image image;
    vk::raii::ImageView view;
};
// [end attachment]

// [begin test]
/// The ordinary depth test: the nearest fragment wins.
constexpr vk::PipelineDepthStencilStateCreateInfo nearestWins{
    .depthTestEnable = VK_TRUE,
    .depthWriteEnable = VK_TRUE,
    .depthCompareOp = vk::CompareOp::eLess,
};
// [end test]

enum class Stencil { without, with };

/// The most precise depth format that this GPU can render to.
vk::Format chooseDepthFormat(const Gpu& gpu, Stencil stencil = Stencil::without);

vk::ImageAspectFlags aspectsOf(vk::Format format);

Attachment createAttachment(const Gpu& gpu, const ImageRequest& request);
Attachment createDepthBuffer(const Gpu& gpu, vk::Format format, vk::Extent2D extent);

/// Readies a depth buffer for this frame, after the last frame's use of it. It drops the contents.
void recordDepthBarrier(const vk::raii::CommandBuffer& commands, const Image& depth);

/// A depth attachment that is cleared to `farthest` at the start, and is not stored at the end.
vk::RenderingAttachmentInfo depthAttachment(vk::ImageView view, float farthest = 1);

/// Clears the frame's colorTarget and the depth buffer, and starts drawing to both, viewport and all.
void beginRendering(const Frame& frame, Color background, const Attachment& depth, float farthest = 1);

} // namespace steps
