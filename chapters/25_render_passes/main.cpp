#include "14_graphics_pipeline/rendering.hpp"
#include "25_render_passes/separate_passes.hpp"
#include "25_render_passes/subpasses.hpp"
#include "common/clock.hpp"
#include "common/error.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

struct Choices {
    OrbitCamera camera{.target = {0, -0.7f, 0}, .yaw = 28, .pitch = 36, .distance = 12};
    std::uint32_t lamps = 96;
    bool subpasses = true;
    bool clearAll = false;
    bool time = false;
};

void run(const Options& options, Findings& findings, Choices& choices) {
    if (choices.lamps > mostLamps) {
        throw Error{fmt::format("--lamps can be {} at most.", mostLamps), exitUsage};
    }
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.vsync = !choices.time}, .use = colorTarget, .frameLimit = options.frames}};
    Subpasses together{gpu, loop.format(), loop.framesInFlight()};
    SeparatePasses apart{gpu, loop.format(), loop.framesInFlight()};

    const auto resize = [&](vk::Extent2D extent) {
        together.resize(extent);
        apart.resize(extent);
    };
    const auto draw = [&](const Frame& frame) {
        choices.camera.follow(input.takeMotion());
        if (choices.subpasses) {
            together.record(frame, choices.camera, choices.lamps, choices.clearAll);
        } else {
            apart.record(frame, choices.camera, choices.lamps);
        }
    };
    const Stopwatch stopwatch;
    loop.run({.resize = resize, .draw = draw});
    if (choices.time && loop.framesPresented() > 0) {
        fmt::print("{:.1f} ms a frame\n",
                   stopwatch.milliseconds() / static_cast<double>(loop.framesPresented()));
    }
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Lights a courtyard with many lamps, by deferred shading.",
        .flags = withCameraFlags(
            choices.camera, {{"--lamps", &choices.lamps, "How many lamps (default 96)"},
                             {"--time", &choices.time, "Turn vsync off, and print the time of a frame"}}),
        .switches = {{'S', "subpasses", &choices.subpasses,
                      "One render pass, or else three of dynamic rendering"},
                     {'C', "clear-all", &choices.clearAll,
                      "Use a compatible pass that clears the whole G-buffer"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
