#include "challenge/pyramids.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "shaders/pyramid.vert.h"
#include "shaders/triangle.frag.h"

#include <algorithm>

namespace steps {
namespace {

/// `builder` has the shaders and the color attachment already.
std::vector<vk::raii::Pipeline> createPipelines(const Gpu& gpu, vk::PipelineLayout layout,
                                                GraphicsPipelineBuilder& builder) {
    // With the front face set by a command, one pipeline serves both ways up.
    builder.dynamicStates.push_back(vk::DynamicState::eFrontFace);
    std::vector<vk::raii::Pipeline> pipelines;
    pipelines.push_back(builder.build(gpu, layout));
    return pipelines;
}

} // namespace

Pyramids::Pyramids(const Gpu& gpu, vk::Format targetFormat) : layout_{createPipelineLayout(gpu, {})} {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::pyramidVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::triangleFrag);
    builder.addColorAttachment(targetFormat);
    pipelines_ = createPipelines(gpu, *layout_, builder);
}

void Pyramids::draw(const Frame& frame, const Sprite& sprite) const {
    // 64 bits hold any sum of a signed offset and an unsigned size.
    const auto cutTo = [](std::int64_t edge, std::uint32_t size) {
        return static_cast<std::uint32_t>(std::clamp<std::int64_t>(edge, 0, size));
    };
    const vk::Rect2D& clip = sprite.clip;
    const std::uint32_t left = cutTo(clip.offset.x, frame.extent.width);
    const std::uint32_t top = cutTo(clip.offset.y, frame.extent.height);
    const std::uint32_t right = cutTo(std::int64_t{clip.offset.x} + clip.extent.width, frame.extent.width);
    const std::uint32_t bottom = cutTo(std::int64_t{clip.offset.y} + clip.extent.height, frame.extent.height);
    if (left == right || top == bottom) {
        return;
    }
    const vk::Rect2D scissor{
        .offset = {.x = static_cast<std::int32_t>(left), .y = static_cast<std::int32_t>(top)},
        .extent = {.width = right - left, .height = bottom - top},
    };
    const vk::Viewport viewport{
        .x = sprite.left,
        .y = sprite.upsideDown ? sprite.top + sprite.height : sprite.top,
        .width = sprite.width,
        .height = sprite.upsideDown ? -sprite.height : sprite.height,
        .maxDepth = 1,
    };
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines_[0]);
    frame.commands.setViewport(0, viewport);
    frame.commands.setScissor(0, scissor);
    // Winding is judged on the screen, after the viewport, and a mirror image winds the other way.
    frame.commands.setFrontFace(sprite.upsideDown ? vk::FrontFace::eClockwise
                                                  : vk::FrontFace::eCounterClockwise);
    frame.commands.draw(vertexCount, 1, 0, 0);
}

} // namespace steps
