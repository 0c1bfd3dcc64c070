#include "11_images/blit.hpp"
#include "13_compute_pipeline/fractal.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

// [begin run]
void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu,
                   window,
                   {
                       .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
                       .use = blitTarget,
                       .frameLimit = options.frames,
                   }};
    Fractal fractal{gpu, loop.format(), loop.framesInFlight()};
    loop.run({
        .resize = [&](vk::Extent2D extent) { fractal.resize(extent); },
        .draw =
            [&](const Frame& frame) { fractal.record(frame, animateFractal(frame.extent, frame.seconds)); },
    });
}
// [end run]

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Paints a fractal with a compute shader."};
    return program.run(argc, argv, run);
}
