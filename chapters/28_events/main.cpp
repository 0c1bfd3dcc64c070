#include "14_graphics_pipeline/rendering.hpp"
#include "28_events/events.hpp"
#include "28_events/islands.hpp"
#include "28_events/noise.hpp"
#include "28_events/timeline.hpp"
#include "28_events/upload.hpp"
#include "common/clock.hpp"
#include "common/input.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

struct Choices {
    bool split = true;
    std::string upload = "timelines";
    bool time = false;
};

Buffer uploadNoise(const Gpu& gpu, bool byEvent) {
    const std::vector<NoiseCell> cells = makeNoise();
    const std::span<const std::byte> bytes = std::as_bytes(std::span{cells});
    Buffer noise = createBuffer(
        gpu, bytes.size(), vk::BufferUsageFlagBits::eUniformBuffer | vk::BufferUsageFlagBits::eTransferDst,
        gpuOnly);
    const Upload upload{.bytes = bytes, .target = *noise.handle, .next = Islands::noiseUse};
    if (byEvent) {
        uploadByEvent(gpu, upload);
    } else {
        uploadByTimelines(gpu, upload);
    }
    return noise;
}

void run(const Options& options, Findings& findings, const Choices& choices) {
    Window window{options};
    const Input input{window.handle(), options.switches, Mouse::unused};
    GpuExtras extras{.required = {timelineSemaphores}};
    if (choices.upload == "event") {
        // Layer 1.4.341 takes an event that the host has set for one that a command has set.
        extras.ignoredIds = {"VUID-vkCmdWaitEvents2-pEvents-10788"};
    }
    const Gpu gpu{options, findings, &window, extras};
    if (!hasEvents(gpu)) {
        logNotice("this GPU lacks events, so the barrier stays whole and the upload uses timelines.");
    }
    const Buffer noise = uploadNoise(gpu, choices.upload == "event" && hasEvents(gpu));
    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.vsync = !choices.time}, .use = colorTarget, .frameLimit = options.frames}};
    Islands islands{gpu, noise, loop.format(), loop.framesInFlight()};

    const Stopwatch stopwatch;
    loop.run({
        .resize = [&](vk::Extent2D extent) { islands.resize(extent); },
        .draw = [&](const Frame& frame) { islands.record(frame, choices.split); },
    });
    if (choices.time && loop.framesPresented() > 0) {
        fmt::print("{:.2f} ms a frame\n",
                   stopwatch.milliseconds() / static_cast<double>(loop.framesPresented()));
    }
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Draws islands under clouds, in passes that may overlap.",
        .flags = {{"--upload",
                   &choices.upload,
                   "What tells the GPU that the CPU has written (default timelines)",
                   {"timelines", "event"}},
                  {"--time", &choices.time, "Turn vsync off, and print the time of a frame"}},
        .switches = {{'S', "split", &choices.split, "Split the barrier with an event"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
