#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "22_blending/blending.hpp"
#include "challenge/modes.hpp"
#include "common/program.hpp"
#include "shaders/soft_spot.frag.h"
#include "shaders/unlit.frag.h"

#include <cmath>

using namespace steps;

namespace {

constexpr int stripeCount = 12;
constexpr int modeCount = 4;

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};

    const Mesh square = uploadSquare(gpu);
    SolidRenderer renderer{gpu, loop.framesInFlight(), stripeCount + modeCount};
    const vk::raii::Pipeline stripes =
        solidPipeline(shaders::unlitFrag, loop.format()).build(gpu, renderer.layout());
    std::vector<vk::raii::Pipeline> spots;
    spots.reserve(modeCount);
    for (int mode = 0; mode < modeCount; ++mode) {
        const vk::PipelineColorBlendAttachmentState state = blendFor(static_cast<BlendMode>(mode));
        spots.push_back(
            solidPipeline(shaders::softSpotFrag, loop.format(), state).build(gpu, renderer.layout()));
    }
    const vk::raii::PipelineLayout emptyLayout = createPipelineLayout(gpu, {});
    const vk::raii::Pipeline tint = createTintPipeline(gpu, loop.format(), *emptyLayout);

    const auto draw = [&](const Frame& frame) {
        beginRendering(frame.commands, frame.view, frame.extent, night);
        setViewportAndScissor(frame.commands, frame.extent);
        renderer.setView(frame, {});
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *stripes);
        for (int stripe = 0; stripe < stripeCount; ++stripe) {
            const glm::vec4 color = 0.3f + 0.7f * toVec4(rainbow(stripe / 6.0));
            renderer.draw(frame, square, {placeAt({0, 0.3 * (stripe - 5.5), 0}, {5.2f, 0.25f, 1}), color});
        }
        for (int mode = 0; mode < modeCount; ++mode) {
            frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *spots[mode]);
            renderer.draw(frame, square,
                          {placeAt({1.25 * (mode - 1.5), 0, 0}, {1.25f, 3.4f, 1}), {0.9f, 0.5f, 0.1f, 1}});
        }
        const auto warmth = static_cast<float>(0.15 * std::cos(frame.seconds));
        recordTint(frame.commands, *tint, {.red = 0.85f + warmth, .green = 0.85f, .blue = 0.85f - warmth});
        frame.commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Lays four spots over stripes, each in another blend mode."}.run(argc, argv,
                                                                                               run);
}
