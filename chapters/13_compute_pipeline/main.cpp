#include "11_images/blit.hpp"
#include "13_compute_pipeline/fractal.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

// [begin run]
void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const FrameLoopSettings settings{
        .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
        .use = blitTarget,
        .frameLimit = options.frames,
    };
    FrameLoop loop{gpu, window, settings};
    Fractal fractal{gpu, loop.format(), loop.framesInFlight()};
    const auto resize = [&](vk::Extent2D extent) { fractal.resize(extent); };
    const auto draw = [&](const Frame& frame) {
        fractal.record(frame, animateFractal(frame.extent, frame.seconds));
    };
    loop.run({.resize = resize, .draw = draw});
}
// [end run]

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Paints a fractal with a compute shader."};
    return program.run(argc, argv, run);
}
