#include "14_graphics_pipeline/rendering.hpp"
#include "21_image_views/lake.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

using namespace steps;

int main(int argc, char** argv) {
    OrbitCamera camera{.yaw = 8, .pitch = -4, .distance = 3.9f, .fieldOfView = 60};
    LakeSwitches switches;
    const Program program{
        .summary = "Draws a sky, and three balls that reflect it.",
        .flags = withCameraFlags(camera),
        .switches = {{'L', "show-layers", &switches.showLayers, "Show the cube's six faces"},
                     {'R', "level-ranges", &switches.levelRanges, "Give two balls only the small levels"},
                     {'S', "srgb", &switches.srgb, "View the UNORM image as sRGB"},
                     {'W', "swizzle", &switches.swizzle, "Swap red and blue"}},
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        Window window{options};
        Input input{window.handle(), options.switches};
        const Gpu gpu{options, findings, &window};
        FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
        if (!canSwizzle(gpu)) {
            logNotice("this GPU lacks imageViewFormatSwizzle, so red and blue cannot be swapped.");
        }

        Lake lake{gpu, loop.format(), loop.framesInFlight()};
        const auto draw = [&](const Frame& frame) {
            camera.follow(input.takeMotion());
            lake.record(frame, camera, switches);
        };
        loop.run({.resize = [&](vk::Extent2D extent) { lake.resize(extent); }, .draw = draw});
    });
}
