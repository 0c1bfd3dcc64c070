#include "37_renderer/shadow_map.hpp"

#include "shaders/shadow_mask.frag.h"

namespace steps {
namespace {

/// Every GPU can render to this format and sample it. An orthographic projection spreads its depth values
/// evenly, so 16 bits are enough.
constexpr vk::Format shadowFormat = vk::Format::eD16Unorm;

// [begin pipeline]
vk::raii::Pipeline createShadowPipeline(const Gpu& gpu, vk::PipelineLayout layout, AlphaMode alphaMode) {
    GraphicsPipelineBuilder builder = modelPipeline(Topology::triangles, alphaMode);
    builder.depthFormat = shadowFormat;
    // The depth of a slanted surface changes within one texel, so the bias adds that much.
    builder.rasterization.depthBiasEnable = VK_TRUE;
    builder.rasterization.depthBiasSlopeFactor = 1;
    if (alphaMode == AlphaMode::mask) {
        builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::shadowMaskFrag);
    }
    return builder.build(gpu, layout);
}
// [end pipeline]

} // namespace

// [begin matrix]
glm::mat4 sunMatrix(glm::vec3 toSun) {
    const glm::vec3 right = glm::normalize(glm::cross(glm::vec3{0, 1, 0}, toSun));
    const glm::vec3 down = glm::cross(right, toSun);
    // These are the matrix's rows. Depth runs from 0 on the sun's side of the ball to 1 on the other.
    return glm::transpose(glm::mat4{{right, 0}, {down, 0}, {-0.5f * toSun, 0.5f}, {0, 0, 0, 1}});
}
// [end matrix]

ShadowMap::ShadowMap(const Gpu& gpu, vk::PipelineLayout layout)
    : depth_{createAttachment(gpu, {.format = shadowFormat,
                                    .extent = extent,
                                    .usage = vk::ImageUsageFlagBits::eDepthStencilAttachment |
                                             vk::ImageUsageFlagBits::eSampled})},
      opaquePipeline_{createShadowPipeline(gpu, layout, AlphaMode::opaque)},
      maskPipeline_{createShadowPipeline(gpu, layout, AlphaMode::mask)} {}

// [begin update]
void ShadowMap::update(const DrawList& scene, glm::vec3 toSun, bool castShadows) {
    // The scene's bounding sphere. A scene may also be empty, or a single point.
    const bool isEmpty = scene.opaque.empty() && scene.blended.empty();
    const glm::vec3 center{isEmpty ? glm::dvec3{0} : scene.bounds.center()};
    const double diameter = isEmpty ? 0 : glm::distance(scene.bounds.low, scene.bounds.high);
    radius_ = diameter > 0 ? static_cast<float>(diameter / 2) : 1;
    worldToClip_ = glm::translate(glm::scale(sunMatrix(toSun), glm::vec3{1 / radius_}), -center);

    // Blended surfaces, lines and points cast no shadows.
    casters_.clear();
    for (const Draw& draw : scene.opaque) {
        if (castShadows && draw.primitive.topology == Topology::triangles) {
            const bool masked = draw.pipelineKey.alphaMode == AlphaMode::mask;
            casters_.emplace_back(draw).pipeline = masked ? *maskPipeline_ : *opaquePipeline_;
        }
    }
}
// [end update]

} // namespace steps
