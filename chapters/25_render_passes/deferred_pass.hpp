// The render pass of deferred shading: its attachments, its subpasses and the dependencies between them.
#pragma once

#include "25_render_passes/gbuffer.hpp"

#include <array>

namespace steps {

// [begin numbers]
/// A render pass knows its attachments only by number.
enum AttachmentNumber : std::uint32_t {
    albedoNumber,
    normalNumber,
    depthNumber,
    lightNumber,
    frameNumber,
    attachmentCount
};
enum SubpassNumber : std::uint32_t { surfaceSubpass, lampSubpass, exposureSubpass };
// [end numbers]

struct PassRequest {
    vk::Format depthFormat = vk::Format::eUndefined;
    vk::Format targetFormat = vk::Format::eUndefined;
    /// The load operation of albedo and normal. The background is never lit, so they need not be cleared.
    vk::AttachmentLoadOp surfaceLoad = vk::AttachmentLoadOp::eDontCare;
};

std::array<vk::AttachmentDescription, attachmentCount> describeAttachments(const PassRequest& request);
std::array<vk::SubpassDependency, 3> describeDependencies();

/// Creates the render pass. The frame's image has to be a colorTarget before it, and is one afterward.
vk::raii::RenderPass createDeferredPass(const Gpu& gpu, const PassRequest& request);

vk::raii::Framebuffer createFramebuffer(const Gpu& gpu, vk::RenderPass pass, const GBuffer& gbuffer,
                                        vk::ImageView frame);

} // namespace steps
