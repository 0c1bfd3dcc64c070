#include "14_graphics_pipeline/rendering.hpp"
#include "26_presentation/display.hpp"
#include "challenge/carousel.hpp"
#include "common/program.hpp"

#include <cmath>

using namespace steps;

namespace {

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    std::uint32_t quarterTurns = 0;
    const auto amend = [&](SwapchainPlan& plan, const SurfaceSupport& support) {
        planPreRotation(plan, support.capabilities);
        quarterTurns = quarterTurnsOf(plan.transform);
    };
    FrameLoop loop{
        gpu, window, {.swapchain = {.amend = amend}, .use = colorTarget, .frameLimit = options.frames}};
    const Carousel carousel{gpu, loop.format()};
    const auto draw = [&](const Frame& frame) {
        carousel.record(frame, quarterTurns, static_cast<std::uint32_t>(std::lround(60 * frame.seconds)));
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Slides postcards across a display that may be turned."}.run(argc, argv, run);
}
