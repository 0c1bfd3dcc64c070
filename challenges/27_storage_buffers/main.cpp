#include "09_frame_loop/frame_loop.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "challenge/smoother.hpp"
#include "common/program.hpp"
#include "shaders/edges_show.frag.h"
#include "shaders/fullscreen.vert.h"

#include <cmath>

using namespace steps;

namespace {

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    std::optional<Smoother> smoother;
    vk::raii::Pipeline show{nullptr};
    const auto resize = [&](vk::Extent2D extent) {
        smoother.emplace(gpu, extent);
        GraphicsPipelineBuilder builder;
        builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
        builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::edgesShowFrag);
        builder.addColorAttachment(loop.format());
        show = builder.build(gpu, smoother->layout());
    };
    const auto draw = [&](const Frame& frame) {
        const auto phase = static_cast<std::uint32_t>(std::lround(60 * frame.seconds));
        smoother->record(frame.commands, phase);
        beginRendering(frame.commands, frame.view, frame.extent, night);
        setViewportAndScissor(frame.commands, frame.extent);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *show);
        smoother->bind(frame.commands, vk::PipelineBindPoint::eGraphics, phase);
        frame.commands.draw(3, 1, 0, 0);
        frame.commands.endRendering();
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws crossing rings, with more samples only at their edges."}.run(argc, argv,
                                                                                                  run);
}
