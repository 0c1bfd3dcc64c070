#include "22_blending/panes.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

using namespace steps;

int main(int argc, char** argv) {
    OrbitCamera camera{.target = {0, -0.6f, 0.2f}, .yaw = 50, .pitch = 20, .distance = 6.7f};
    PaneSwitches switches;
    const Program program{
        .summary = "Draws a row of colored glass panes.",
        .flags = withCameraFlags(camera),
        .switches = {{'B', "blending", &switches.blending, "Mix the panes with what is behind them"},
                     {'A', "additive", &switches.additive, "Add their light, and take none away"},
                     {'S', "sort", &switches.sorted, "Draw the farthest pane first"},
                     {'V', "average", &switches.averaged, "Average the panes in textures, with no sorting"}},
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        Window window{options};
        Input input{window.handle(), options.switches};
        const Gpu gpu{options, findings, &window};
        FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};

        Panes panes{gpu, loop.format(), loop.framesInFlight()};
        if (!panes.canAverage()) {
            logNotice("this GPU lacks independentBlend, so the panes cannot be averaged.");
        }
        const auto draw = [&](const Frame& frame) {
            camera.follow(input.takeMotion());
            panes.record(frame, camera, switches);
        };
        loop.run({.resize = [&](vk::Extent2D extent) { panes.resize(extent); }, .draw = draw});
    });
}
