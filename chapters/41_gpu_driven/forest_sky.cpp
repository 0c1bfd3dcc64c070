#include "41_gpu_driven/forest_sky.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/forest_sky.frag.h"
#include "shaders/forest_sky.vert.h"

#include <array>

namespace steps {
namespace {

struct ForestSkyConstants {
    glm::mat4 clipToWorld;
    glm::vec3 eye;
};

} // namespace

ForestSky::ForestSky(const Gpu& gpu, vk::Format colorFormat, vk::Format depthFormat)
    : range_{pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(ForestSkyConstants))},
      layout_{createPipelineLayout(gpu, {}, std::array{range_})} {
    GraphicsPipelineBuilder builder;
    builder.depthFormat = depthFormat;
    builder.depthStencil = {.depthTestEnable = VK_TRUE, .depthCompareOp = vk::CompareOp::eEqual};
    pipeline_ = builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::forestSkyVert)
                    .addShader(vk::ShaderStageFlagBits::eFragment, shaders::forestSkyFrag)
                    .addColorAttachment(colorFormat)
                    .build(gpu, *layout_);
}

void ForestSky::draw(const vk::raii::CommandBuffer& commands, const SceneView& view) const {
    const ForestSkyConstants constants{.clipToWorld = glm::inverse(view.worldToClip), .eye = view.eye};
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    push(commands, *layout_, range_, bytesOf(constants));
    commands.draw(3, 1, 0, 0);
}

} // namespace steps
