#include "08_synchronization/transition.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "23_multisampling/wheel.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

struct Choices {
    OrbitCamera camera{.distance = 5.2f};
    std::uint32_t samples = 4;
    bool multisampling = true;
    bool compare = true;
    bool sampleShading = false;
};

// [begin halves]
void drawHalves(const Frame& frame, const Choices& choices, Wheel& jagged, Wheel& smooth) {
    Wheel& chosen = choices.multisampling ? smooth : jagged;
    chosen.record(frame, choices.camera, {.extent = frame.extent}, choices.sampleShading);

    const vk::Extent2D leftHalf{.width = frame.extent.width / 2, .height = frame.extent.height};
    if (choices.multisampling && choices.compare && hasArea(leftHalf)) {
        // The second pass must not write before the first one's resolve has.
        recordBarrier(frame.commands, transition(frame.image, wholeColorImage, colorTarget, colorTarget));
        jagged.record(frame, choices.camera, {.extent = leftHalf}, /*sampleShading=*/false);
    }
}
// [end halves]

void run(const Options& options, Findings& findings, Choices& choices) {
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    if (gpu.enabledFeatures.sampleRateShading == VK_FALSE) {
        logNotice("this GPU lacks sampleRateShading, so the stripes stay jagged.");
    }

    Wheel jagged{gpu, loop.format(), loop.framesInFlight(), 1};
    Wheel smooth{gpu, loop.format(), loop.framesInFlight(), choices.samples};
    fmt::print("Samples: {} asked for, {} used\n", choices.samples, smooth.sampleCount());

    const auto resize = [&](vk::Extent2D extent) {
        jagged.resize(extent);
        smooth.resize(extent);
    };
    const auto draw = [&](const Frame& frame) {
        choices.camera.follow(input.takeMotion());
        drawHalves(frame, choices, jagged, smooth);
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Draws a wheel with one sample for each pixel on the left, and several on the right.",
        .flags = withCameraFlags(choices.camera,
                                 {{"--samples", &choices.samples, "The most samples to use (default 4)"}}),
        .switches = {{'M', "multisampling", &choices.multisampling, "Use several samples"},
                     {'C', "compare", &choices.compare, "Keep one sample in the left half"},
                     {'S', "sample-shading", &choices.sampleShading, "Shade the stripes for each sample"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
