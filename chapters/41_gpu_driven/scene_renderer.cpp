#include "41_gpu_driven/scene_renderer.hpp"

#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "22_blending/blending.hpp"
#include "27_storage_buffers/storage.hpp"
#include "31_descriptor_strategies/support.hpp"
#include "common/error.hpp"
#include "shaders/forest.frag.h"
#include "shaders/forest.vert.h"

#include <cstddef>

namespace steps {
namespace {

struct ForestConstants {
    SceneView view;
    vk::Bool32 showLods = VK_FALSE;
};

constexpr std::array placedObjectBindings{
    bindingFor(vk::ShaderStageFlagBits::eVertex, 0, vk::DescriptorType::eStorageBuffer)};

constexpr ImageUse depthTested{
    .stages =
        vk::PipelineStageFlagBits2::eEarlyFragmentTests | vk::PipelineStageFlagBits2::eLateFragmentTests,
    .access =
        vk::AccessFlagBits2::eDepthStencilAttachmentRead | vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
    .layout = vk::ImageLayout::eDepthAttachmentOptimal,
};
constexpr ImageUse depthReduced{
    .stages = vk::PipelineStageFlagBits2::eComputeShader,
    .access = vk::AccessFlagBits2::eShaderSampledRead,
    .layout = vk::ImageLayout::eShaderReadOnlyOptimal,
};
constexpr vk::ImageSubresourceRange wholeDepth{
    .aspectMask = vk::ImageAspectFlagBits::eDepth, .levelCount = 1, .layerCount = 1};

vk::raii::Pipeline createForestPipeline(const Gpu& gpu, vk::PipelineLayout layout, vk::Format colorFormat) {
    // The pyramid samples the depth. Vulkan guarantees that for this format, but not that we can render to
    // it.
    if (chooseDepthFormat(gpu) != GpuDrivenRenderer::depthFormat) {
        throw Unsupported{"this GPU cannot render to a depth buffer of floats. Try another with --gpu."};
    }
    using enum vk::Format;
    const std::array<vk::VertexInputBindingDescription, 2> bindings{{
        {.binding = 0, .stride = sizeof(SceneVertex), .inputRate = vk::VertexInputRate::eVertex},
        {.binding = 1, .stride = sizeof(DrawInstance), .inputRate = vk::VertexInputRate::eInstance},
    }};
    const std::array<vk::VertexInputAttributeDescription, 5> attributes{{
        {.location = 0, .binding = 0, .format = eR32G32B32Sfloat, .offset = offsetof(SceneVertex, position)},
        {.location = 1, .binding = 0, .format = eR32G32B32Sfloat, .offset = offsetof(SceneVertex, normal)},
        {.location = 2, .binding = 0, .format = eR32G32Sfloat, .offset = offsetof(SceneVertex, uv)},
        {.location = 3, .binding = 1, .format = eR32Uint, .offset = offsetof(DrawInstance, object)},
        {.location = 4, .binding = 1, .format = eR32Uint, .offset = offsetof(DrawInstance, lod)},
    }};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(bindings).setVertexAttributeDescriptions(attributes);
    builder.depthFormat = GpuDrivenRenderer::depthFormat;
    builder.depthStencil = greatestWins;
    return builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::forestVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::forestFrag)
        .addColorAttachment(colorFormat)
        .build(gpu, layout);
}

} // namespace

GpuExtras gpuDrivenExtras() {
    return {.required = {descriptorIndexing, dynamicIndexing, indirectFirstInstance},
            .optional = {multiDraw, indirectCount}};
}

GpuDrivenRenderer::GpuDrivenRenderer(const Gpu& gpu, const IndexedScene& scene, vk::Format colorFormat)
    : gpu_{gpu}, method_{chooseIndirectMethod(gpu)}, buffers_{uploadScene(gpu, scene)},
      textures_{gpu, scene.textures}, pyramid_{gpu}, culler_{gpu, scene, buffers_},
      objectSets_{gpu, placedObjectBindings}, objectSet_{objectSets_.allocate()},
      range_{pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(ForestConstants))},
      layout_{createPipelineLayout(gpu, std::array{objectSets_.layout(), textures_.layout()},
                                   std::array{range_})},
      pipeline_{createForestPipeline(gpu, *layout_, colorFormat)}, sky_{gpu, colorFormat, depthFormat} {
    writeStorageBuffer(gpu, objectSet_, 0, buffers_.objects);
}

void GpuDrivenRenderer::resize(vk::Extent2D extent) {
    using enum vk::ImageUsageFlagBits;
    const Attachment& depth =
        depth_.emplace(createAttachment(gpu_, {.format = depthFormat,
                                               .extent = extent,
                                               .usage = eDepthStencilAttachment | eSampled | eTransferSrc}));
    pyramid_.watch(*depth.view, extent);
    culler_.watch(pyramid_);
}

// [begin frame]
void GpuDrivenRenderer::record(const Frame& frame, const SceneView& view,
                               const GpuDrivenSettings& settings) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    if (!settings.frozen) {
        culler_.record(commands, CullPass::early, view, settings.culling);
    }
    recordDepthBarrier(commands, depth());
    recordPass(frame, CullPass::early, view, settings.showLods);

    // The pyramid must not read the depth until the early pass has written it.
    recordBarrier(commands, transition(*depth().handle, wholeDepth, depthTested, depthReduced));
    if (!settings.frozen) {
        if (settings.culling.occlusion) {
            pyramid_.record(commands);
        }
        culler_.record(commands, CullPass::late, view, settings.culling);
    }

    // The late pass must not write the depth until it has been read, or load the color until it is stored.
    recordBarrier(commands, transition(*depth().handle, wholeDepth, depthReduced, depthTested));
    recordBarrier(commands, transition(frame.image, layerRange(0), colorTarget, blendTarget));
    recordPass(frame, CullPass::late, view, settings.showLods);
}
// [end frame]

void GpuDrivenRenderer::recordPass(const Frame& frame, CullPass pass, const SceneView& view,
                                   bool showLods) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    vk::RenderingAttachmentInfo color = colorAttachment(frame.view, night);
    vk::RenderingAttachmentInfo depth = depthAttachment(*depth_.value().view, /*farthest=*/0);
    depth.storeOp = vk::AttachmentStoreOp::eStore;
    if (pass == CullPass::late) {
        color.loadOp = vk::AttachmentLoadOp::eLoad;
        depth.loadOp = vk::AttachmentLoadOp::eLoad;
    }
    commands.beginRendering({
        .renderArea = {.extent = frame.extent},
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
        .pDepthAttachment = &depth,
    });
    setViewportAndScissor(commands, frame.extent);

    const ForestConstants constants{.view = view, .showLods = showLods ? VK_TRUE : VK_FALSE};
    // [begin bind]
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, {objectSet_, textures_.set()},
                                {});
    push(commands, *layout_, range_, bytesOf(constants));
    bindMesh(commands, buffers_.geometry);
    recordDraws(commands, culler_.list(pass), method_);
    // [end bind]
    if (pass == CullPass::late) {
        sky_.draw(commands, view);
    }
    commands.endRendering();
}

} // namespace steps
