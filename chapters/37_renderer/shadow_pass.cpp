#include "37_renderer/shadow_pass.hpp"

#include "08_synchronization/transition.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "shaders/cut_out.frag.h"

namespace steps {
namespace {

/// Every GPU can draw to this format and sample it. With parallel rays its steps are even, and 16 bits will
/// do.
constexpr ImageRequest mapRequest{
    .format = vk::Format::eD16Unorm,
    .extent = {.width = 2048, .height = 2048},
    .usage = vk::ImageUsageFlagBits::eDepthStencilAttachment | vk::ImageUsageFlagBits::eSampled,
};

constexpr ImageUse depthTarget{
    .stages =
        vk::PipelineStageFlagBits2::eEarlyFragmentTests | vk::PipelineStageFlagBits2::eLateFragmentTests,
    .access =
        vk::AccessFlagBits2::eDepthStencilAttachmentRead | vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
    .layout = vk::ImageLayout::eDepthAttachmentOptimal,
};

} // namespace

// [begin matrix]
glm::mat4 sunMatrix(glm::vec3 toSun) {
    const glm::vec3 right = glm::normalize(glm::cross(glm::vec3{0, 1, 0}, toSun));
    const glm::vec3 down = glm::cross(right, toSun);
    // These are its rows. Depth runs from 0 on the sun's side of the ball to 1 on the other.
    return glm::transpose(glm::mat4{{right, 0}, {down, 0}, {-0.5f * toSun, 0.5f}, {0, 0, 0, 1}});
}
// [end matrix]

ShadowPass::ShadowPass(const Gpu& gpu, const Cast& cast, vk::PipelineLayout layout)
    : layout_{layout}, map_{createAttachment(gpu, mapRequest)} {
    for (const auto& [coverage, topology] : cast.kinds()) {
        if (coverage == Coverage::blended || topology != Topology::triangles) {
            continue;
        }
        // [begin pipeline]
        GraphicsPipelineBuilder builder = modelPipeline(topology, coverage);
        builder.depthFormat = mapRequest.format;
        // A slanted surface changes depth within one texel, so it is pushed back by as much.
        builder.rasterization.depthBiasEnable = VK_TRUE;
        builder.rasterization.depthBiasSlopeFactor = 1;
        if (coverage == Coverage::cutOut) {
            builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::cutOutFrag);
        }
        // [end pipeline]
        pipelines_.emplace(PartKind{coverage, topology}, builder.build(gpu, layout));
    }
}

// [begin record]
void ShadowPass::record(const vk::raii::CommandBuffer& commands, const Cast* cast) const {
    const vk::ImageSubresourceRange all{
        .aspectMask = vk::ImageAspectFlagBits::eDepth, .levelCount = 1, .layerCount = 1};
    // The map must not be cleared while the last frame still reads it.
    recordBarrier(commands, transition(*map_.image.handle, all, {.stages = sampled.stages}, depthTarget));
    vk::RenderingAttachmentInfo depth = depthAttachment(*map_.view);
    depth.storeOp = vk::AttachmentStoreOp::eStore;
    commands.beginRendering(
        {.renderArea = {.extent = mapRequest.extent}, .layerCount = 1, .pDepthAttachment = &depth});
    setViewportAndScissor(commands, mapRequest.extent);
    if (cast != nullptr) {
        cast->draw(commands, layout_, pipelines_);
    }
    commands.endRendering();
    // No surface may look its shadow up until the map is drawn.
    recordBarrier(commands, transition(*map_.image.handle, all, depthTarget, sampled));
}
// [end record]

} // namespace steps
