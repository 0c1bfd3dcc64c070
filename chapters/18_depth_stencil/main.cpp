#include "14_graphics_pipeline/rendering.hpp"
#include "18_depth_stencil/cubes.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

int main(int argc, char** argv) {
    OrbitCamera camera{.target = {0, -0.2f, 0}, .yaw = 25, .pitch = 24, .distance = 6.5f};
    CubeSwitches switches;
    const Program program{
        .summary = "Draws cubes that cut through each other, and outlines one.",
        .flags = withCameraFlags(camera),
        .switches = {{'D', "depth-test", &switches.depthTest, "Let the nearest fragment win"},
                     {'C', "culling", &switches.culling, "Skip the faces that are turned away"},
                     {'O', "outline", &switches.outline, "Outline the gold cube, by the stencil"},
                     {'N', "tiny-near", &switches.tinyNear, "Move the near plane almost to the eye"},
                     {'R', "reversed-depth", &switches.reversedDepth, "Put near at 1 and far at 0"}},
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        Window window{options};
        Input input{window.handle(), options.switches};
        const Gpu gpu{options, findings, &window};
        FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

        Cubes cubes{gpu, loop.format(), loop.framesInFlight()};
        fmt::print("Depth format: {}\n", vk::to_string(cubes.depthFormat()));
        const auto draw = [&](const Frame& frame) {
            camera.follow(input.takeMotion());
            cubes.record(frame, camera, switches);
        };
        loop.run({.resize = [&](vk::Extent2D extent) { cubes.resize(extent); }, .draw = draw});
    });
}
