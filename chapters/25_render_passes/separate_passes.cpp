#include "25_render_passes/separate_passes.hpp"

#include "08_synchronization/transition.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"
#include "22_blending/blending.hpp"
#include "shaders/expose_sampled.frag.h"
#include "shaders/lamp_sampled.frag.h"

#include <array>

namespace steps {
namespace {

constexpr std::array gbufferBindings{
    fragmentBinding(0, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(2, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(3, vk::DescriptorType::eCombinedImageSampler),
};

constexpr ImageUse depthTarget{
    .stages =
        vk::PipelineStageFlagBits2::eEarlyFragmentTests | vk::PipelineStageFlagBits2::eLateFragmentTests,
    .access =
        vk::AccessFlagBits2::eDepthStencilAttachmentRead | vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
    .layout = vk::ImageLayout::eDepthAttachmentOptimal,
};

void recordTransition(const Frame& frame, const Attachment& attachment, const ImageUse& last,
                      const ImageUse& next) {
    const vk::ImageSubresourceRange whole{
        .aspectMask = aspectsOf(attachment.image.format), .levelCount = 1, .layerCount = 1};
    recordBarrier(frame.commands, transition(*attachment.image.handle, whole, last, next));
}

} // namespace

SeparatePasses::SeparatePasses(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight)
    : gpu_{gpu}, depthFormat_{chooseReadableDepthFormat(gpu)},
      sampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, gbufferBindings}, inputs_{allocator_.allocate()},
      courtyard_{gpu, framesInFlight, allocator_.layout()},
      surfaces_{Courtyard::surfaceBuilder(depthFormat_).build(gpu, courtyard_.layout())},
      lamps_{Courtyard::lampBuilder(shaders::lampSampledFrag).build(gpu, courtyard_.layout())},
      exposure_{Courtyard::exposureBuilder(shaders::exposeSampledFrag, targetFormat)
                    .build(gpu, courtyard_.layout())} {}

void SeparatePasses::resize(vk::Extent2D extent) {
    gbuffer_.emplace(createGBuffer(gpu_, depthFormat_, extent, vk::ImageUsageFlagBits::eSampled));
    writeTexture(gpu_, inputs_, 0, *gbuffer_->albedo.view, *sampler_);
    writeTexture(gpu_, inputs_, 1, *gbuffer_->normal.view, *sampler_);
    writeTexture(gpu_, inputs_, 2, *gbuffer_->depth.view, *sampler_);
    writeTexture(gpu_, inputs_, 3, *gbuffer_->light.view, *sampler_);
}

void SeparatePasses::record(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount) {
    courtyard_.prepare(frame, camera, lampCount, inputs_);
    recordSurfaces(frame, gbuffer_.value());
    recordLamps(frame, *gbuffer_);

    // The light must not be read until every lamp has added to it.
    recordTransition(frame, gbuffer_->light, blendTarget, sampled);
    beginRendering(frame.commands, frame.view, frame.extent, night);
    Courtyard::drawExposure(frame, *exposure_);
    frame.commands.endRendering();
}

void SeparatePasses::recordSurfaces(const Frame& frame, const GBuffer& gbuffer) {
    // We must not clear them while the last frame's shaders still read them. Their contents may go.
    constexpr ImageUse lastFrame{.stages = sampled.stages};
    for (const Attachment* color : {&gbuffer.albedo, &gbuffer.normal, &gbuffer.light}) {
        recordTransition(frame, *color, lastFrame, colorTarget);
    }
    recordTransition(frame, gbuffer.depth, lastFrame, depthTarget);

    const std::array colors{colorAttachment(*gbuffer.albedo.view, {}),
                            colorAttachment(*gbuffer.normal.view, {}),
                            colorAttachment(*gbuffer.light.view, night)};
    vk::RenderingAttachmentInfo depth = depthAttachment(*gbuffer.depth.view);
    depth.storeOp = vk::AttachmentStoreOp::eStore;
    frame.commands.beginRendering({
        .renderArea = {.extent = frame.extent},
        .layerCount = 1,
        .colorAttachmentCount = static_cast<std::uint32_t>(colors.size()),
        .pColorAttachments = colors.data(),
        .pDepthAttachment = &depth,
    });
    courtyard_.drawSurfaces(frame, *surfaces_);
    frame.commands.endRendering();
}

// [begin lamps]
void SeparatePasses::recordLamps(const Frame& frame, const GBuffer& gbuffer) const {
    // No lamp may start until the whole G-buffer is stored.
    recordTransition(frame, gbuffer.albedo, colorTarget, sampled);
    recordTransition(frame, gbuffer.normal, colorTarget, sampled);
    recordTransition(frame, gbuffer.depth, depthTarget, sampled);
    recordTransition(frame, gbuffer.light, colorTarget, blendTarget);

    vk::RenderingAttachmentInfo light = colorAttachment(*gbuffer.light.view, {});
    light.loadOp = vk::AttachmentLoadOp::eLoad;
    frame.commands.beginRendering({
        .renderArea = {.extent = frame.extent},
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &light,
    });
    courtyard_.drawLamps(frame, *lamps_);
    frame.commands.endRendering();
}
// [end lamps]

} // namespace steps
