#include "43_vulkan_1_4/general_passes.hpp"

#include "08_synchronization/transition.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"
#include "43_vulkan_1_4/image_descriptor.hpp"
#include "shaders/expose_sampled.frag.h"
#include "shaders/lamp_sampled.frag.h"

#include <array>

namespace steps {
namespace {

using Stage = vk::PipelineStageFlagBits2;
using Access = vk::AccessFlagBits2;

constexpr vk::ImageLayout general = vk::ImageLayout::eGeneral;

constexpr std::array generalBindings{
    fragmentBinding(0, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(2, vk::DescriptorType::eCombinedImageSampler),
    fragmentBinding(3, vk::DescriptorType::eCombinedImageSampler),
};

// [begin barriers]
constexpr auto drawStages =
    Stage::eEarlyFragmentTests | Stage::eLateFragmentTests | Stage::eColorAttachmentOutput;
constexpr auto drawWrites = Access::eDepthStencilAttachmentWrite | Access::eColorAttachmentWrite;

/// The G-buffer must not be cleared while the last frame's shaders still read it.
constexpr vk::MemoryBarrier2 sampledThenCleared{.srcStageMask = Stage::eFragmentShader,
                                                .dstStageMask = drawStages};
/// A lamp must not read the surfaces, or add to their light, until they are drawn.
constexpr vk::MemoryBarrier2 drawnThenLit{
    .srcStageMask = drawStages,
    .srcAccessMask = drawWrites,
    .dstStageMask = Stage::eFragmentShader | Stage::eColorAttachmentOutput,
    .dstAccessMask =
        Access::eShaderSampledRead | Access::eColorAttachmentRead | Access::eColorAttachmentWrite,
};
/// The light must not be read until every lamp has added to it.
constexpr vk::MemoryBarrier2 litThenExposed{
    .srcStageMask = Stage::eColorAttachmentOutput,
    .srcAccessMask = Access::eColorAttachmentWrite,
    .dstStageMask = Stage::eFragmentShader,
    .dstAccessMask = Access::eShaderSampledRead,
};
// [end barriers]

} // namespace

GeneralPasses::GeneralPasses(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight)
    : gpu_{gpu}, depthFormat_{chooseReadableDepthFormat(gpu)},
      sampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, generalBindings}, inputs_{allocator_.allocate()},
      courtyard_{gpu, framesInFlight, allocator_.layout()},
      surfaces_{Courtyard::surfaceBuilder(depthFormat_).build(gpu, courtyard_.layout())},
      lamps_{Courtyard::lampBuilder(shaders::lampSampledFrag).build(gpu, courtyard_.layout())},
      exposure_{Courtyard::exposureBuilder(shaders::exposeSampledFrag, targetFormat)
                    .build(gpu, courtyard_.layout())} {}

// [begin resize]
void GeneralPasses::resize(vk::Extent2D extent) {
    const GBuffer& made =
        gbuffer_.emplace(createGBuffer(gpu_, depthFormat_, extent, vk::ImageUsageFlagBits::eSampled));
    // A new image is still in eUndefined. This is the only transition in its life.
    constexpr ImageUse drawn{
        .stages = drawStages, .access = drawWrites | Access::eDepthStencilAttachmentRead, .layout = general};
    runOnce(gpu_, [&](const vk::raii::CommandBuffer& commands) {
        std::uint32_t binding = 0;
        for (const Attachment* part : {&made.albedo, &made.normal, &made.depth, &made.light}) {
            const vk::ImageSubresourceRange whole{
                .aspectMask = aspectsOf(part->image.format), .levelCount = 1, .layerCount = 1};
            recordBarrier(commands, transition(*part->image.handle, whole, /*last=*/{}, drawn));
            writeImage(gpu_, inputs_, binding++, vk::DescriptorType::eCombinedImageSampler,
                       {.sampler = *sampler_, .imageView = *part->view, .imageLayout = general});
        }
    });
}
// [end resize]

// [begin record]
void GeneralPasses::record(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount) {
    const GBuffer& gbuffer = gbuffer_.value();
    std::array colors{colorAttachment(*gbuffer.albedo.view, {}).setImageLayout(general),
                      colorAttachment(*gbuffer.normal.view, {}).setImageLayout(general),
                      colorAttachment(*gbuffer.light.view, night).setImageLayout(general)};
    const vk::RenderingAttachmentInfo depth = depthAttachment(*gbuffer.depth.view)
                                                  .setImageLayout(general)
                                                  .setStoreOp(vk::AttachmentStoreOp::eStore);
    vk::RenderingInfo pass{.renderArea = {.extent = frame.extent}, .layerCount = 1};
    courtyard_.prepare(frame, camera, lampCount, inputs_);

    recordBarrier(frame.commands, sampledThenCleared);
    frame.commands.beginRendering(pass.setColorAttachments(colors).setPDepthAttachment(&depth));
    courtyard_.drawSurfaces(frame, *surfaces_);
    frame.commands.endRendering();

    recordBarrier(frame.commands, drawnThenLit);
    const vk::RenderingAttachmentInfo light = colors.back().setLoadOp(vk::AttachmentLoadOp::eLoad);
    frame.commands.beginRendering(pass.setColorAttachments(light).setPDepthAttachment(nullptr));
    courtyard_.drawLamps(frame, *lamps_);
    frame.commands.endRendering();

    recordBarrier(frame.commands, litThenExposed);
    beginRendering(frame.commands, frame.view, frame.extent, night);
    Courtyard::drawExposure(frame, *exposure_);
    frame.commands.endRendering();
}
// [end record]

} // namespace steps
