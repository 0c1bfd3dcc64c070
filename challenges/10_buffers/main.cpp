#include "06_swapchain/pixel.hpp"
#include "challenge/waterfall.hpp"
#include "common/program.hpp"

#include <cmath>

using namespace steps;

namespace {

std::vector<std::uint32_t> measureSignal(const Frame& frame, vk::Format format) {
    std::vector<std::uint32_t> row(frame.extent.width);
    for (std::uint32_t x = 0; x < frame.extent.width; ++x) {
        row[x] = packPixel(rainbow(1 + x / 200.0 + 0.4 * std::sin(3 * frame.seconds)), format);
    }
    return row;
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const FrameLoopSettings settings{
        .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
        .use = Waterfall::targetUse,
        .frameLimit = options.frames,
    };
    FrameLoop loop{gpu, window, settings};
    std::optional<Waterfall> waterfall;
    const auto resize = [&](vk::Extent2D extent) {
        waterfall.emplace(gpu, extent, loop.framesInFlight(), packPixel({}, loop.format()));
    };
    const auto draw = [&](const Frame& frame) {
        waterfall->addRow(frame, measureSignal(frame, loop.format()));
        waterfall->show(frame);
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Scrolls a signal down the window, a row in each frame."}.run(argc, argv, run);
}
