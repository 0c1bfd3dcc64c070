#include "16_push_constants/comets.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "15_vertex_buffers/field.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/comet.frag.h"
#include "shaders/comet.vert.h"

#include <array>
#include <cmath>
#include <cstddef>

namespace steps {
namespace {

constexpr vk::VertexInputBindingDescription shapeBinding{.binding = 0, .stride = sizeof(ShapeVertex)};

constexpr std::array<vk::VertexInputAttributeDescription, 2> shapeAttributes{{
    {.location = 0, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(ShapeVertex, position)},
    {.location = 1, .format = vk::Format::eR32Sfloat, .offset = offsetof(ShapeVertex, shade)},
}};

/// Each comet swings at its own pace along x and along y. A tail shows where its head has just been.
Placement placeStar(std::uint32_t comet, std::uint32_t star, double seconds) {
    const double time = seconds - 0.13 * star;
    const double x = 0.8 * std::sin((0.55 + 0.06 * comet) * time + 2.4 * comet);
    const double y = 0.58 * std::sin((1.25 - 0.07 * comet) * time + 1.1 * comet + 0.6);
    return {
        .center = {x, y},
        .radius = star == 0 ? 0.11f : 0.055f - 0.0033f * static_cast<float>(star),
        .angle = static_cast<float>(std::fmod(time * (comet - 4.5) / 2, glm::two_pi<double>())),
    };
}

} // namespace

// [begin layout]
Comets::Comets(const Gpu& gpu, vk::Format targetFormat, std::uint32_t bands)
    : star_{uploadStar(gpu)},
      placementRange_{pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(Placement))},
      colorRange_{pushRange(vk::ShaderStageFlagBits::eFragment, sizeof(Placement), sizeof(Color))},
      layout_{createPipelineLayout(gpu, {}, std::array{placementRange_, colorRange_})},
      tailPipeline_{createPipeline(gpu, targetFormat, 0)},
      headPipeline_{createPipeline(gpu, targetFormat, bands)} {}
// [end layout]

vk::raii::Pipeline Comets::createPipeline(const Gpu& gpu, vk::Format format, std::uint32_t bands) const {
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(shapeBinding);
    builder.vertexInput.setVertexAttributeDescriptions(shapeAttributes);
    builder.addColorAttachment(format);
    // [begin specialize]
    Specialization constants;
    constants.set(/*id=*/0, bands);
    const vk::SpecializationInfo info = constants.info();
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::cometVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::cometFrag, &info);
    return builder.build(gpu, *layout_);
    // [end specialize]
}

// [begin draw]
void Comets::drawStars(const Frame& frame, std::uint32_t first, std::uint32_t last) const {
    for (std::uint32_t comet = 0; comet < cometCount; ++comet) {
        // The color stays set for all the draws below, because they push only the other range.
        push(frame.commands, *layout_, colorRange_, bytesOf(rainbow(comet / double{cometCount})));
        for (std::uint32_t star = first; star <= last; ++star) {
            push(frame.commands, *layout_, placementRange_, bytesOf(placeStar(comet, star, frame.seconds)));
            frame.commands.drawIndexed(star_.indexCount, 1, 0, 0, 0);
        }
    }
}
// [end draw]

// [begin record]
void Comets::record(const Frame& frame) const {
    beginRendering(frame.commands, frame.view, frame.extent, night);
    setSquareViewport(frame.commands, frame.extent);
    bindMesh(frame.commands, star_);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *tailPipeline_);
    drawStars(frame, 1, tailLength);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *headPipeline_);
    drawStars(frame, 0, 0);
    frame.commands.endRendering();
}
// [end record]

} // namespace steps
