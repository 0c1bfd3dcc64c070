#include "22_blending/panes.hpp"

#include "shaders/gather.frag.h"
#include "shaders/glass.frag.h"
#include "shaders/lit.frag.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace steps {
namespace {

/// Pane 0 is at the front, so drawing them by their numbers is the wrong order.
glm::vec3 paneCenter(std::size_t pane) {
    return {0, 0, 1.75f - 0.7f * static_cast<float>(pane)};
}

} // namespace

Panes::Panes(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight)
    : gpu_{gpu}, targetFormat_{targetFormat}, depthFormat_{chooseDepthFormat(gpu)}, cube_{uploadCube(gpu)},
      square_{uploadSquare(gpu)}, renderer_{gpu, framesInFlight, paneCount + 2} {
    const vk::PipelineLayout layout = renderer_.layout();
    solid_ = solidBuilder().build(gpu, layout);
    unblended_ = glassBuilder(shaders::glassFrag, overwrite).build(gpu, layout);
    over_ = glassBuilder(shaders::glassFrag, blendOver).build(gpu, layout);
    added_ = glassBuilder(shaders::glassFrag, blendAdd).build(gpu, layout);

    // [begin averaging]
    // Without this feature, all of a pipeline's attachments must have the same blend state.
    if (gpu.enabledFeatures.independentBlend == VK_TRUE) {
        averaging_.emplace(gpu, targetFormat);
        GraphicsPipelineBuilder solid = solidBuilder();
        WeightedAverageOit::addUntouched(solid);
        solidForAveraging_ = solid.build(gpu, layout);

        GraphicsPipelineBuilder glass = glassBuilder(shaders::gatherFrag, leaveAlone);
        WeightedAverageOit::addGathering(glass);
        gathered_ = glass.build(gpu, layout);
    }
    // [end averaging]
}

GraphicsPipelineBuilder Panes::solidBuilder() const {
    GraphicsPipelineBuilder builder = solidPipeline(shaders::litFrag, targetFormat_);
    builder.depthStencil = nearestWins;
    builder.depthFormat = depthFormat_;
    return builder;
}

// [begin pipeline]
GraphicsPipelineBuilder Panes::glassBuilder(std::span<const std::uint32_t> fragmentShader,
                                            const vk::PipelineColorBlendAttachmentState& state) const {
    GraphicsPipelineBuilder builder = solidPipeline(fragmentShader, targetFormat_, state);
    builder.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    builder.depthStencil = hidesNothing;
    builder.depthFormat = depthFormat_;
    return builder;
}
// [end pipeline]

void Panes::resize(vk::Extent2D extent) {
    depth_.emplace(createDepthBuffer(gpu_, depthFormat_, extent));
    if (averaging_) {
        averaging_->resize(extent);
    }
}

void Panes::drawSolids(const Frame& frame, vk::Pipeline pipeline) {
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    renderer_.draw(frame, cube_, {placeAt({0, -1.15f, 0}, {3.2f, 0.2f, 5.2f}), {0.6f, 0.6f, 0.65f, 1}});
    renderer_.draw(frame, cube_, {placeAt({0, 0, 0}, {0.25f, 0.25f, 5}), {1, 1, 1, 1}});
}

// [begin sort]
void Panes::drawPanes(const Frame& frame, vk::Pipeline pipeline, std::optional<glm::vec3> eye) {
    std::array<std::size_t, paneCount> order{};
    std::iota(order.begin(), order.end(), 0);
    if (eye) {
        std::ranges::sort(order, std::greater{},
                          [&](std::size_t pane) { return glm::distance(paneCenter(pane), *eye); });
    }
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    for (const std::size_t pane : order) {
        const glm::vec4 color = toVec4(rainbow(static_cast<double>(pane) / paneCount), /*alpha=*/0.5f);
        renderer_.draw(frame, square_, {placeAt(paneCenter(pane), glm::vec3{2}), color});
    }
}
// [end sort]

// [begin record]
void Panes::record(const Frame& frame, const OrbitCamera& camera, const PaneSwitches& switches) {
    renderer_.setView(frame, camera);
    if (switches.averaged && averaging_) {
        averaging_->begin(frame, night, depth_.value());
        drawSolids(frame, *solidForAveraging_);
        drawPanes(frame, *gathered_, std::nullopt);
        averaging_->end(frame);
        return;
    }
    const vk::raii::Pipeline& glass = switches.blending ? (switches.additive ? added_ : over_) : unblended_;
    beginRendering(frame, night, depth_.value());
    // Opaque objects are drawn first, because the glass is blended with what is already in the frame.
    drawSolids(frame, *solid_);
    drawPanes(frame, *glass, switches.sorted ? std::optional{camera.eye()} : std::nullopt);
    frame.commands.endRendering();
}
// [end record]

} // namespace steps
