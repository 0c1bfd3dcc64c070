#include "18_depth_stencil/cubes.hpp"

#include "shaders/lit.frag.h"
#include "shaders/unlit.frag.h"

#include <cmath>
#include <utility>

namespace steps {
namespace {

constexpr std::uint32_t outerCubes = 5;

// [begin stencil]
/// Stores 1 wherever the object is, whether or not something hides it.
constexpr vk::StencilOpState leaveMark{
    .passOp = vk::StencilOp::eReplace,
    .depthFailOp = vk::StencilOp::eReplace,
    .compareOp = vk::CompareOp::eAlways,
    .writeMask = 0xFF,
    .reference = 1,
};

/// Draws only where there is no 1, and changes nothing.
constexpr vk::StencilOpState avoidMark{
    .compareOp = vk::CompareOp::eNotEqual,
    .compareMask = 0xFF,
    .reference = 1,
};
// [end stencil]

glm::mat4 tumble(glm::vec3 center, float side, double angle) {
    const auto turned = static_cast<float>(std::fmod(angle, glm::two_pi<double>()));
    return placeAt(center, glm::vec3{side}) * glm::rotate(glm::mat4{1}, turned, glm::vec3{2, 3, 6});
}

ObjectBlock describeOuterCube(std::uint32_t index, double seconds) {
    const double around = glm::two_pi<double>() * index / outerCubes;
    const glm::vec3 center{1.35 * std::cos(around), -0.25, 1.35 * std::sin(around)};
    return {
        .objectToWorld = tumble(center, 1.25f, 0.4 * seconds + 1.3 * index + 0.5),
        .color = toVec4(rainbow(0.4 + 0.14 * index)),
    };
}

} // namespace

Cubes::Cubes(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight)
    : gpu_{gpu}, depthFormat_{chooseDepthFormat(gpu, Stencil::with)}, cube_{uploadCube(gpu)},
      renderer_{gpu, framesInFlight, outerCubes + 3},
      litPipeline_{createPipeline(shaders::litFrag, targetFormat, leaveMark)},
      outlinePipeline_{createPipeline(shaders::unlitFrag, targetFormat, avoidMark)} {}

// [begin pipeline]
vk::raii::Pipeline Cubes::createPipeline(std::span<const std::uint32_t> fragmentShader,
                                         vk::Format targetFormat, const vk::StencilOpState& stencil) const {
    GraphicsPipelineBuilder builder = solidPipeline(fragmentShader, targetFormat);
    builder.depthFormat = depthFormat_;
    builder.stencilFormat = depthFormat_;
    builder.depthStencil = nearestWins;
    builder.depthStencil.stencilTestEnable = VK_TRUE; // Without it, SwiftShader drops the next two.
    builder.depthStencil.front = stencil;
    builder.depthStencil.back = stencil;
    // Commands override these four fields, so that a key can change them with no new pipeline.
    using enum vk::DynamicState;
    for (const auto state : {eDepthTestEnable, eDepthCompareOp, eStencilTestEnable, eCullMode}) {
        builder.dynamicStates.push_back(state);
    }
    return builder.build(gpu_, renderer_.layout());
}
// [end pipeline]

// [begin resize]
void Cubes::resize(vk::Extent2D extent) {
    depth_.emplace(createDepthBuffer(gpu_, depthFormat_, extent));
}
// [end resize]

void Cubes::record(const Frame& frame, OrbitCamera camera, const CubeSwitches& switches) {
    const vk::raii::CommandBuffer& commands = frame.commands;
    if (switches.tinyNear) {
        camera.nearPlane = 0.00001f;
    }
    // [begin reversed]
    // Reversed depth changes three things together: the projection, the clear value and the comparison.
    const bool reversed = switches.reversedDepth;
    if (reversed) {
        std::swap(camera.nearPlane, camera.farPlane);
    }
    beginRendering(frame, night, depth_.value(), /*farthest=*/reversed ? 0 : 1);
    commands.setDepthCompareOp(reversed ? vk::CompareOp::eGreater : vk::CompareOp::eLess);
    // [end reversed]

    // [begin draw]
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *litPipeline_);
    commands.setDepthTestEnable(switches.depthTest);
    commands.setCullMode(switches.culling ? vk::CullModeFlagBits::eBack : vk::CullModeFlagBits::eNone);
    commands.setStencilTestEnable(VK_FALSE);
    renderer_.setView(frame, camera);
    renderer_.draw(frame, cube_, {placeAt({0, -0.7f, 0}, {5, 0.2f, 5}), {0.12f, 0.13f, 0.18f, 1}});
    for (std::uint32_t index = 0; index < outerCubes; ++index) {
        renderer_.draw(frame, cube_, describeOuterCube(index, frame.seconds));
    }
    // [end draw]

    // [begin outline]
    const glm::mat4 gold = tumble({0, 0.35f, 0}, 1.6f, 0.9 - 0.3 * frame.seconds);
    commands.setStencilTestEnable(VK_TRUE);
    renderer_.draw(frame, cube_, {gold, {1, 0.6f, 0.08f, 1}});
    if (switches.outline) {
        // The outline is the same cube, a little larger. Only its rim lies outside the marked pixels.
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *outlinePipeline_);
        commands.setDepthTestEnable(VK_FALSE);
        renderer_.draw(frame, cube_, {glm::scale(gold, glm::vec3{1.06f}), {1, 1, 1, 1}});
    }
    // [end outline]
    commands.endRendering();
}

} // namespace steps
