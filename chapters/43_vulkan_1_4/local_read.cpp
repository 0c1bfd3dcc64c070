#include "43_vulkan_1_4/local_read.hpp"

#include "07_commands/clear.hpp"
#include "08_synchronization/transition.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"
#include "22_blending/blending.hpp"
#include "43_vulkan_1_4/image_descriptor.hpp"
#include "43_vulkan_1_4/techniques.hpp"
#include "common/log.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/local_expose.frag.h"
#include "shaders/local_lamp.frag.h"
#include "shaders/local_surface.frag.h"

#include <array>

namespace steps {
namespace {

// [begin attachments]
/// Each is a color attachment's index, its location as an output, and its index and binding as an input.
enum ColorIndex : std::uint32_t {
    lightIndex,
    albedoIndex,
    normalIndex,
    depthCopyIndex,
    frameIndex,
    colorCount
};

/// Vulkan 1.4 does not guarantee local reads of a depth attachment, so a color attachment holds a copy.
constexpr vk::Format depthCopyFormat = vk::Format::eR32Sfloat;
constexpr std::array readFormats{lightFormat, albedoFormat, normalFormat, depthCopyFormat};

/// In this layout, an image can be a color attachment and an input attachment in the same pass.
constexpr vk::ImageLayout localLayout = vk::ImageLayout::eRenderingLocalRead;
// [end attachments]

constexpr std::array localBindings{
    fragmentBinding(lightIndex, vk::DescriptorType::eInputAttachment),
    fragmentBinding(albedoIndex, vk::DescriptorType::eInputAttachment),
    fragmentBinding(normalIndex, vk::DescriptorType::eInputAttachment),
    fragmentBinding(depthCopyIndex, vk::DescriptorType::eInputAttachment),
};

} // namespace

// [begin can]
bool canUseLocalRead(const Gpu& gpu) {
    if (gpu.has(localRead) && gpu.info.limits.maxFragmentOutputAttachments < colorCount) {
        logNotice("this GPU's maxFragmentOutputAttachments is below 5, so the courtyard takes three passes.");
        return false;
    }
    return gpu.has(localRead);
}
// [end can]

// [begin barrier]
void recordLocalReadBarrier(const vk::raii::CommandBuffer& commands) {
    // A fragment must not read its pixel until the earlier draws have written that pixel.
    const vk::MemoryBarrier2 drawnThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
        .srcAccessMask = vk::AccessFlagBits2::eColorAttachmentWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eFragmentShader,
        .dstAccessMask = vk::AccessFlagBits2::eInputAttachmentRead,
    };
    commands.pipelineBarrier2({
        .dependencyFlags = vk::DependencyFlagBits::eByRegion,
        .memoryBarrierCount = 1,
        .pMemoryBarriers = &drawnThenRead,
    });
}
// [end barrier]

LocalReadPass::LocalReadPass(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight)
    : gpu_{gpu}, depthFormat_{chooseDepthFormat(gpu)}, allocator_{gpu, localBindings},
      inputs_{allocator_.allocate()}, courtyard_{gpu, framesInFlight, allocator_.layout()} {
    // [begin pipelines]
    // Every pipeline lists all the attachments of the pass. Each builder below has the first one, light.
    const auto finish = [&](GraphicsPipelineBuilder& builder,
                            const vk::PipelineColorBlendAttachmentState& surface,
                            const vk::PipelineColorBlendAttachmentState& frame) {
        builder.addColorAttachment(albedoFormat, surface).addColorAttachment(normalFormat, surface);
        builder.addColorAttachment(depthCopyFormat, surface).addColorAttachment(targetFormat, frame);
        builder.depthFormat = depthFormat_;
        return builder.build(gpu, courtyard_.layout());
    };
    GraphicsPipelineBuilder surfaces = solidPipeline(shaders::localSurfaceFrag, lightFormat);
    surfaces.depthStencil = nearestWins;
    surfaces_ = finish(surfaces, /*surface=*/overwrite, /*frame=*/leaveAlone);

    GraphicsPipelineBuilder lamps = Courtyard::lampBuilder(shaders::localLampFrag);
    lamps_ = finish(lamps, /*surface=*/leaveAlone, /*frame=*/leaveAlone);

    GraphicsPipelineBuilder exposure;
    exposure.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    exposure.addShader(vk::ShaderStageFlagBits::eFragment, shaders::localExposeFrag);
    exposure.addColorAttachment(lightFormat, leaveAlone);
    exposure_ = finish(exposure, /*surface=*/leaveAlone, /*frame=*/overwrite);
    // [end pipelines]
}

void LocalReadPass::resize(vk::Extent2D extent) {
    using enum vk::ImageUsageFlagBits;
    // As in chapter 25, nothing is loaded or stored, so a tile-based GPU needs no memory for these.
    const auto create = [&](vk::Format format, vk::ImageUsageFlags usage) {
        return createAttachment(
            gpu_, {.format = format,
                   .extent = extent,
                   .usage = usage | eTransientAttachment,
                   .optimalMemory = {.required = vk::MemoryPropertyFlagBits::eDeviceLocal,
                                     .preferred = vk::MemoryPropertyFlagBits::eLazilyAllocated}});
    };
    gbuffer_.clear();
    for (std::uint32_t index = 0; index < readFormats.size(); ++index) {
        gbuffer_.push_back(create(readFormats[index], eColorAttachment | eInputAttachment));
        writeImage(gpu_, inputs_, index, vk::DescriptorType::eInputAttachment,
                   {.imageView = *gbuffer_.back().view, .imageLayout = localLayout});
    }
    depth_.emplace(create(depthFormat_, eDepthStencilAttachment));
}

// [begin begin]
void LocalReadPass::begin(const Frame& frame) const {
    // All frames share one G-buffer. This one must not write it until the last has written and read it.
    constexpr ImageUse lastFrame{.stages = colorTarget.stages | vk::PipelineStageFlagBits2::eFragmentShader,
                                 .access = colorTarget.access};
    constexpr ImageUse thisFrame{
        .stages = blendTarget.stages, .access = blendTarget.access, .layout = localLayout};

    std::array<vk::RenderingAttachmentInfo, colorCount> colors;
    for (std::size_t index = 0; index < gbuffer_.size(); ++index) {
        recordBarrier(frame.commands,
                      transition(*gbuffer_[index].image.handle, wholeColorImage, lastFrame, thisFrame));
        colors[index] = {.imageView = *gbuffer_[index].view,
                         .imageLayout = localLayout,
                         .loadOp = vk::AttachmentLoadOp::eDontCare,
                         .storeOp = vk::AttachmentStoreOp::eDontCare};
    }
    colors[lightIndex].setLoadOp(vk::AttachmentLoadOp::eClear).setClearValue(toClearColor(night));
    // The lamps recognize the background by a depth of 1.
    colors[depthCopyIndex].setLoadOp(vk::AttachmentLoadOp::eClear).setClearValue(toClearColor({1, 1, 1}));
    colors[frameIndex] = colorAttachment(frame.view, {}).setLoadOp(vk::AttachmentLoadOp::eDontCare);

    recordDepthBarrier(frame.commands, depth_.value().image);
    const vk::RenderingAttachmentInfo depth = depthAttachment(*depth_->view);
    frame.commands.beginRendering({
        .renderArea = {.extent = frame.extent},
        .layerCount = 1,
        .colorAttachmentCount = colorCount,
        .pColorAttachments = colors.data(),
        .pDepthAttachment = &depth,
    });
}
// [end begin]

// [begin record]
void LocalReadPass::record(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount) {
    courtyard_.prepare(frame, camera, lampCount, inputs_);
    begin(frame);
    courtyard_.drawSurfaces(frame, *surfaces_);
    recordLocalReadBarrier(frame.commands);
    courtyard_.drawLamps(frame, *lamps_);
    recordLocalReadBarrier(frame.commands);
    Courtyard::drawExposure(frame, *exposure_);
    frame.commands.endRendering();
}
// [end record]

} // namespace steps
