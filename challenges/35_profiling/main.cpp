#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "22_blending/blending.hpp"
#include "challenge/visibility.hpp"
#include "common/glm.hpp"
#include "common/program.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/sun_glare.frag.h"

#include <cmath>

using namespace steps;

namespace {

struct SceneConstants {
    glm::ivec2 sun;
    std::int32_t shift = 0;
    float glare = 0;
};

/// Each probe is one pixel, as far away as the sky.
void recordProbes(const Frame& frame, Visibility& visibility, glm::ivec2 sun) {
    const glm::vec2 size{frame.extent.width, frame.extent.height};
    frame.commands.setViewport(0,
                               vk::Viewport{.width = size.x, .height = size.y, .minDepth = 1, .maxDepth = 1});
    for (int x = std::max(sun.x - 8, 0); x < sun.x + 8 && x < static_cast<int>(frame.extent.width); ++x) {
        frame.commands.setScissor(0, vk::Rect2D{.offset = {x, sun.y}, .extent = {1, 1}});
        visibility.probe(frame, [&] { frame.commands.draw(3, 1, 0, 0); });
    }
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    const vk::PushConstantRange range =
        pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(SceneConstants));
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, {}, std::array{range});

    GraphicsPipelineBuilder builder;
    builder.depthFormat = chooseDepthFormat(gpu);
    builder.depthStencil = {.depthTestEnable = VK_TRUE, .depthCompareOp = vk::CompareOp::eLessOrEqual};
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    // A probe is only tested. It writes nothing, so it needs no fragment shader.
    const vk::raii::Pipeline probes =
        GraphicsPipelineBuilder{builder}.addColorAttachment(loop.format(), leaveAlone).build(gpu, *layout);
    builder.depthStencil.depthWriteEnable = VK_TRUE;
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::sunGlareFrag);
    const vk::raii::Pipeline scene = builder.addColorAttachment(loop.format()).build(gpu, *layout);

    Visibility visibility{gpu, loop.framesInFlight()};
    std::optional<Attachment> depth;
    const auto resize = [&](vk::Extent2D extent) {
        depth.emplace(createDepthBuffer(gpu, builder.depthFormat, extent));
    };
    const auto draw = [&](const Frame& frame) {
        visibility.beginFrame(frame);
        const SceneConstants constants{.sun = {frame.extent.width / 2, frame.extent.height / 2},
                                       .shift =
                                           static_cast<std::int32_t>(std::lround(60 * frame.seconds) % 64),
                                       .glare = visibility.share()};
        recordDepthBarrier(frame.commands, depth->image);
        beginRendering(frame, night, *depth);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *scene);
        push(frame.commands, *layout, range, bytesOf(constants));
        frame.commands.draw(3, 1, 0, 0);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *probes);
        recordProbes(frame, visibility, constants.sun);
        frame.commands.endRendering();
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws the sun behind a fence, with as much glare as can be seen of it."}.run(
        argc, argv, run);
}
