#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "challenge/bright_target.hpp"
#include "common/program.hpp"
#include "shaders/unlit.frag.h"

#include <cmath>

using namespace steps;

namespace {

constexpr int rodCount = 15;

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    BrightTarget target{gpu, loop.format()};
    const Mesh square = uploadSquare(gpu);
    SolidRenderer renderer{gpu, loop.framesInFlight(), rodCount};
    GraphicsPipelineBuilder builder = solidPipeline(shaders::unlitFrag, BrightTarget::format);
    builder.multisample.rasterizationSamples = BrightTarget::samples;
    const vk::raii::Pipeline rods = builder.build(gpu, renderer.layout());

    const auto draw = [&](const Frame& frame) {
        target.begin(frame, night);
        renderer.setView(frame, {});
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *rods);
        for (int rod = 0; rod < rodCount; ++rod) {
            const double share = rod / double{rodCount};
            const auto angle =
                static_cast<float>(glm::two_pi<double>() * std::fmod(share + frame.seconds / 100, 1));
            const glm::mat4 rotation = glm::rotate(glm::mat4{1}, angle, glm::vec3{0, 0, 1});
            // Every second rod doubles the light.
            const auto brightness = static_cast<float>(std::exp2(rod / 2.0 - 1));
            renderer.draw(frame, square,
                          {rotation * placeAt({1.2f, 0, 0}, {1.5f, 0.12f, 1}),
                           brightness * (0.05f + 0.95f * toVec4(rainbow(share)))});
        }
        target.end(frame);
    };
    loop.run({.resize = [&](vk::Extent2D extent) { target.resize(extent); }, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws very bright rods with smooth edges."}.run(argc, argv, run);
}
