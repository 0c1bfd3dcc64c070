#include "14_graphics_pipeline/rendering.hpp"
#include "28_events/timeline.hpp"
#include "29_queues/main_view.hpp"
#include "common/clock.hpp"
#include "common/error.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

struct Choices {
    OrbitCamera camera{.target = {0.2f, 0, 0}, .yaw = 20, .pitch = 33, .distance = 5};
    std::uint32_t every = 6;
    bool oneQueue = false;
    bool time = false;
};

void run(const Options& options, Findings& findings, Choices& choices) {
    if (choices.every == 0) {
        throw Error{"--every has to be 1 or more.", exitUsage};
    }
    Window window{options};
    Input input{window.handle(), options.switches};
    // [begin device]
    const auto choose = [&](const GpuInfo& info, const QueuePlan& plan) {
        const QueueChoice best = chooseQueues(info.queueFamilies, plan);
        return choices.oneQueue ? QueueChoice{.main = best.main, .side = best.main, .uploads = best.main}
                                : best;
    };
    const auto withSideQueue = [&](const GpuInfo& info, const QueuePlan& plan,
                                   std::span<const vk::DeviceQueueCreateInfo> planned) {
        return addSideQueue(planned, choose(info, plan));
    };
    const Gpu gpu{options, findings, &window, {.required = {timelineSemaphores}, .queues = withSideQueue}};
    const QueueChoice queues = choose(gpu.info, gpu.families);
    // [end device]
    printQueues(queues);

    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.vsync = !choices.time}, .use = colorTarget, .frameLimit = options.frames}};
    Island island{gpu, queues.uploads, loop.framesInFlight()};
    Minimap minimap{gpu, island, queues.side, loop.framesInFlight()};
    MainView mainView{gpu, island, loop.format(), loop.framesInFlight()};
    const IdleGuard idle{gpu.device}; // The first map is submitted before the loop starts.

    // [begin frame]
    std::optional<PendingUpload> upload;
    MinimapImage map = minimap.submit(upload);
    std::uint64_t framesDrawn = 0;
    const auto draw = [&](const Frame& frame) {
        choices.camera.follow(input.takeMotion());
        // The three queues form a pipeline: each uses what the one before it started a frame ago.
        const MinimapImage shown = map;
        map = minimap.submit(upload);
        upload.reset();
        if (framesDrawn++ % choices.every == 0) {
            upload = island.sendNextTile();
        }
        submitWait(gpu.graphicsQueue, shown.drawn.at(sampled.stages));
        mainView.record(frame, choices.camera, shown);
    };
    // [end frame]
    const Stopwatch stopwatch;
    loop.run({.resize = [&](vk::Extent2D extent) { mainView.resize(extent); }, .draw = draw});
    if (choices.time && loop.framesPresented() > 0) {
        fmt::print("{:.1f} ms a frame\n",
                   stopwatch.milliseconds() / static_cast<double>(loop.framesPresented()));
    }
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Draws an island and its map on two queues, while a third uploads the textures.",
        .flags = withCameraFlags(
            choices.camera, {{"--every", &choices.every, "Frames from one upload to the next (default 6)"},
                             {"--one-queue", &choices.oneQueue, "Do all three jobs on the main queue"},
                             {"--time", &choices.time, "Turn vsync off, and print the time of a frame"}}),
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
