#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "15_vertex_buffers/field.hpp"
#include "16_push_constants/constants.hpp"
#include "challenge/push_part.hpp"
#include "common/program.hpp"
#include "shaders/pulsing_star.frag.h"
#include "shaders/pulsing_star.vert.h"

#include <array>
#include <cmath>
#include <cstddef>

using namespace steps;

namespace {

/// The push constants that change with each star. The color, which changes with each arm, follows.
struct Star {
    Placement placement;
    float pulse = 1;
};

constexpr std::uint32_t colorOffset = 32;

constexpr std::array<vk::PushConstantRange, 2> ranges{{
    {.stageFlags = vk::ShaderStageFlagBits::eVertex, .offset = 0, .size = sizeof(Star)},
    {.stageFlags = vk::ShaderStageFlagBits::eFragment,
     .offset = offsetof(Star, pulse),
     .size = colorOffset + sizeof(Color) - offsetof(Star, pulse)},
}};

vk::raii::Pipeline createPipeline(const Gpu& gpu, vk::PipelineLayout layout, vk::Format format) {
    const vk::VertexInputBindingDescription binding{.binding = 0, .stride = sizeof(ShapeVertex)};
    const std::array<vk::VertexInputAttributeDescription, 2> attributes{{
        {.location = 0, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(ShapeVertex, position)},
        {.location = 1, .format = vk::Format::eR32Sfloat, .offset = offsetof(ShapeVertex, shade)},
    }};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(attributes);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::pulsingStarVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::pulsingStarFrag);
    builder.addColorAttachment(format);
    return builder.build(gpu, layout);
}

Star describeStar(int arm, int step, double seconds) {
    const double around =
        std::fmod(glm::two_pi<double>() * arm / 5 + 0.33 * step + seconds / 4, glm::two_pi<double>());
    return {
        .placement = {.center = 0.075 * step * glm::dvec2{std::cos(around), std::sin(around)},
                      .radius = 0.03f + 0.009f * static_cast<float>(step),
                      .angle = static_cast<float>(around)},
        .pulse = static_cast<float>(0.8 + 0.2 * std::sin(step - 3 * seconds)),
    };
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    const Mesh star = uploadStar(gpu);
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, {}, ranges);
    const vk::raii::Pipeline pipeline = createPipeline(gpu, *layout, loop.format());
    const auto draw = [&](const Frame& frame) {
        beginRendering(frame.commands, frame.view, frame.extent, night);
        setSquareViewport(frame.commands, frame.extent);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        bindMesh(frame.commands, star);
        for (int arm = 0; arm < 5; ++arm) {
            pushPart(frame.commands, *layout, ranges, colorOffset, bytesOf(rainbow(arm / 5.0)));
            for (int step = 1; step <= 14; ++step) {
                pushPart(frame.commands, *layout, ranges, 0, bytesOf(describeStar(arm, step, frame.seconds)));
                frame.commands.drawIndexed(star.indexCount, 1, 0, 0, 0);
            }
        }
        frame.commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws a spiral of pulsing stars."}.run(argc, argv, run);
}
