#include "09_frame_loop/frame_loop.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "common/program.hpp"
#include "shaders/triangle.frag.h"
#include "shaders/triangle.vert.h"

using namespace steps;

namespace {

// [begin draw]
void drawTriangle(const Frame& frame, vk::Pipeline pipeline) {
    const Label label{frame.commands, "triangle"};
    beginRendering(frame.commands, frame.view, frame.extent, night);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    setViewportAndScissor(frame.commands, frame.extent);
    frame.commands.draw(/*vertexCount=*/3, /*instanceCount=*/1, /*firstVertex=*/0, /*firstInstance=*/0);
    frame.commands.endRendering();
}
// [end draw]

// [begin run]
void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    // These shaders use no descriptors, but every pipeline needs a layout.
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, {});
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::triangleVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::triangleFrag);
    builder.addColorAttachment(loop.format());
    const vk::raii::Pipeline pipeline = builder.build(gpu, *layout);

    loop.run({.draw = [&](const Frame& frame) { drawTriangle(frame, *pipeline); }});
}
// [end run]

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Draws a triangle."};
    return program.run(argc, argv, run);
}
