#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/pillars.hpp"
#include "common/program.hpp"

using namespace steps;

// [begin main]
int main(int argc, char** argv) {
    OrbitCamera camera{.target = {0, 0.4f, 0}, .yaw = 32, .pitch = 30, .distance = 14};
    bool sorted = true;
    const Program program{
        .summary = "Draws a wave of pillars, through a camera that follows the mouse.",
        .flags = withCameraFlags(camera),
        .switches = {{'P', "perspective", &camera.perspective, "Make far things smaller"},
                     {'S', "sort", &sorted, "Draw the farthest pillar first"}},
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        Window window{options};
        Input input{window.handle(), options.switches};
        const Gpu gpu{options, findings, &window};
        FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

        Pillars pillars{gpu, loop.format(), loop.framesInFlight()};
        const auto draw = [&](const Frame& frame) {
            camera.follow(input.takeMotion());
            pillars.record(frame, camera, sorted);
        };
        loop.run({.draw = draw});
    });
}
// [end main]
