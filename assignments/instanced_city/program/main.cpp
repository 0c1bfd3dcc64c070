#include "towns.hpp"

#include "14_graphics_pipeline/rendering.hpp"
#include "common/program.hpp"
#include "shared/scene_choice.hpp"

using namespace steps;

int main(int argc, char** argv) {
    SceneChoice scene;
    const Program program{.summary = "Drifts over a city at night",
                          .flags = scene.flags({"city", "blocks", "roofs", "windows", "crowd", "drift"})};
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        Window window{options};
        const Gpu gpu{options, findings, &window};
        FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
        showCity(gpu, loop, makeCity(scene.name, scene.seed));
    });
}
