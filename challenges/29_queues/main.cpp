#include "28_events/timeline.hpp"
#include "challenge/trails.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window, {.required = {timelineSemaphores}}};
    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
                    .use = Trails::targetUse,
                    .frameLimit = options.frames}};
    Trails trails{gpu, loop.framesInFlight()};
    loop.run({.draw = [&](const Frame& frame) { trails.record(frame); }});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary =
                       "Paints trails of light on the compute queue, and shows them on the graphics queue."}
        .run(argc, argv, run);
}
