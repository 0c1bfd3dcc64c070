#include "25_render_passes/subpasses.hpp"

#include "07_commands/clear.hpp"
#include "19_textures/texture.hpp"
#include "shaders/expose_input.frag.h"
#include "shaders/lamp_input.frag.h"

namespace steps {
namespace {

constexpr std::array inputBindings{
    fragmentBinding(albedoNumber, vk::DescriptorType::eInputAttachment),
    fragmentBinding(normalNumber, vk::DescriptorType::eInputAttachment),
    fragmentBinding(depthNumber, vk::DescriptorType::eInputAttachment),
    fragmentBinding(lightNumber, vk::DescriptorType::eInputAttachment),
};

// [begin write]
void writeInputAttachment(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::ImageView view) {
    const vk::DescriptorImageInfo image{.imageView = view,
                                        .imageLayout = vk::ImageLayout::eShaderReadOnlyOptimal};
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = vk::DescriptorType::eInputAttachment,
        .pImageInfo = &image,
    };
    gpu.device.updateDescriptorSets(write, {});
}
// [end write]

} // namespace

Subpasses::Subpasses(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight)
    : gpu_{gpu}, depthFormat_{chooseReadableDepthFormat(gpu)},
      pass_{createDeferredPass(gpu, {depthFormat_, targetFormat, vk::AttachmentLoadOp::eDontCare})},
      clearingPass_{createDeferredPass(gpu, {depthFormat_, targetFormat, vk::AttachmentLoadOp::eClear})},
      allocator_{gpu, inputBindings}, inputs_{allocator_.allocate()},
      courtyard_{gpu, framesInFlight, allocator_.layout()} {
    // [begin pipelines]
    const auto buildFor = [&](SubpassNumber subpass, GraphicsPipelineBuilder builder) {
        builder.renderPass = *pass_;
        builder.subpass = subpass;
        return builder.build(gpu, courtyard_.layout());
    };
    surfaces_ = buildFor(surfaceSubpass, Courtyard::surfaceBuilder(depthFormat_));
    lamps_ = buildFor(lampSubpass, Courtyard::lampBuilder(shaders::lampInputFrag));
    exposure_ = buildFor(exposureSubpass, Courtyard::exposureBuilder(shaders::exposeInputFrag, targetFormat));
    // [end pipelines]
}

// [begin resize]
void Subpasses::resize(vk::Extent2D extent) {
    // The old framebuffers refer to views that no longer exist. A new view may even get the handle of an old
    // one.
    framebuffers_.clear();
    gbuffer_.emplace(createGBuffer(gpu_, depthFormat_, extent,
                                   vk::ImageUsageFlagBits::eInputAttachment |
                                       vk::ImageUsageFlagBits::eTransientAttachment));
    writeInputAttachment(gpu_, inputs_, albedoNumber, *gbuffer_->albedo.view);
    writeInputAttachment(gpu_, inputs_, normalNumber, *gbuffer_->normal.view);
    writeInputAttachment(gpu_, inputs_, depthNumber, *gbuffer_->depth.view);
    writeInputAttachment(gpu_, inputs_, lightNumber, *gbuffer_->light.view);
}

vk::Framebuffer Subpasses::framebufferFor(vk::ImageView frame) {
    const auto key = static_cast<VkImageView>(frame);
    if (!framebuffers_.contains(key)) {
        framebuffers_.emplace(key, createFramebuffer(gpu_, *pass_, gbuffer_.value(), frame));
    }
    return *framebuffers_.at(key);
}
// [end resize]

// [begin record]
void Subpasses::record(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount,
                       bool clearAll) {
    // Clear values are indexed by attachment number. Those of attachments that are not cleared are ignored.
    std::array<vk::ClearValue, attachmentCount> clearValues{};
    clearValues[depthNumber] = vk::ClearDepthStencilValue{.depth = 1};
    clearValues[lightNumber] = toClearColor(night);
    const vk::RenderPassBeginInfo begin{
        .renderPass = clearAll ? *clearingPass_ : *pass_,
        .framebuffer = framebufferFor(frame.view),
        .renderArea = {.extent = frame.extent},
        .clearValueCount = attachmentCount,
        .pClearValues = clearValues.data(),
    };

    courtyard_.prepare(frame, camera, lampCount, inputs_);
    frame.commands.beginRenderPass(begin, vk::SubpassContents::eInline);
    courtyard_.drawSurfaces(frame, *surfaces_);
    frame.commands.nextSubpass(vk::SubpassContents::eInline);
    courtyard_.drawLamps(frame, *lamps_);
    frame.commands.nextSubpass(vk::SubpassContents::eInline);
    Courtyard::drawExposure(frame, *exposure_);
    frame.commands.endRenderPass();
}
// [end record]

} // namespace steps
