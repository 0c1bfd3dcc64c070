#include "09_frame_loop/frame_loop.hpp"
#include "challenge/sand.hpp"
#include "common/color.hpp"
#include "common/program.hpp"

#include <cmath>

using namespace steps;

namespace {

Cell cellOf(Color color, Material material) {
    const auto byte = [](float light) { return static_cast<std::uint8_t>(std::lround(255 * light)); };
    return {
        .red = byte(color.red), .green = byte(color.green), .blue = byte(color.blue), .material = material};
}

/// Layers of sand above a funnel. Its walls are three cells thick, so that no grain slides through.
std::vector<Cell> fillFunnel(vk::Extent2D extent) {
    std::vector<Cell> cells;
    const double height = extent.height;
    for (std::uint32_t y = 0; y < extent.height; ++y) {
        for (std::uint32_t x = 0; x < extent.width; ++x) {
            const double fromMiddle = std::abs(x + 0.5 - extent.width / 2.0);
            const double belowFunnel = y + fromMiddle - 0.6 * height;
            if (belowFunnel >= 0 && belowFunnel < 3 && fromMiddle > 2) {
                cells.push_back(cellOf({0.3f, 0.3f, 0.35f}, Material::wall));
            } else if (belowFunnel < 0 && y < 0.3 * height) {
                cells.push_back(cellOf(rainbow(3 * y / height), Material::grain));
            } else {
                cells.push_back(cellOf(night, Material::air));
            }
        }
    }
    return cells;
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const FrameLoopSettings settings{
        .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
        .use = blitTarget,
        .frameLimit = options.frames,
    };
    FrameLoop loop{gpu, window, settings};
    requireBlit(gpu, vk::Format::eR8G8B8A8Unorm, loop.format());
    std::optional<Sand> sand;
    const auto resize = [&](vk::Extent2D extent) {
        const vk::Extent2D grid{.width = (extent.width + 3) / 4, .height = (extent.height + 3) / 4};
        sand.emplace(gpu, grid, fillFunnel(grid));
    };
    const auto draw = [&](const Frame& frame) {
        sand->recordSteps(frame.commands, 3);
        recordBlit(frame.commands,
                   {.source = sand->image(), .target = frame.image, .area = {.extent = frame.extent}});
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Lets sand run through a funnel, with a compute shader."}.run(argc, argv, run);
}
