#include "08_synchronization/spiral.hpp"
#include "09_frame_loop/frame_loop.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <cstdio>

using namespace steps;

namespace {

struct Pacing {
    std::uint32_t framesInFlight = 2;
    bool noVsync = false;
};

void run(const Options& options, Findings& findings, Pacing pacing) {
    // [begin run]
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const FrameLoopSettings settings{
        .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst, .vsync = !pacing.noVsync},
        .use = Spiral::targetUse,
        .framesInFlight = pacing.framesInFlight,
        .frameLimit = options.frames,
    };
    FrameLoop loop{gpu, window, settings};
    const Spiral spiral{gpu.device, loop.format()};

    const auto resize = [](vk::Extent2D extent) {
        fmt::print("New swapchain: {}x{}\n", extent.width, extent.height);
        std::fflush(stdout);
    };
    const auto draw = [&](const Frame& frame) {
        spiral.record(frame.commands, frame.image, frame.extent, frame.seconds);
    };
    const Stopwatch stopwatch;
    loop.run({.resize = resize, .draw = draw});
    // [end run]
    fmt::print("{} frames in {:.0f} ms, with {} in flight\n", loop.framesPresented(),
               stopwatch.milliseconds(), loop.framesInFlight());
}

} // namespace

int main(int argc, char** argv) {
    Pacing pacing;
    const std::vector<Flag> flags{
        {"--frames-in-flight",
         &pacing.framesInFlight,
         "How far the CPU may run ahead (default 2)",
         {"1", "2", "3", "4", "5", "6", "7", "8"}},
        {"--no-vsync", &pacing.noVsync, "Prefer a present mode that does not wait for the display"},
    };
    const Program program{
        .summary = "Draws with several frames in flight. Resize the window, or minimize it.",
        .flags = flags,
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, pacing); });
}
