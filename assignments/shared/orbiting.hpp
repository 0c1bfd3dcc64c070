// For the programs of assignments that are seen through chapter 17's camera.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/camera.hpp"
#include "common/program.hpp"
#include "shared/dragging.hpp"
#include "shared/scene_choice.hpp"

namespace steps {

/// All of main(): `make` builds the chosen scene, which has a `camera`, and `show` is the student's function.
template <typename Scene>
int runOrbiting(int argc, char** argv, const std::string& summary, const std::vector<std::string>& scenes,
                Scene (*make)(const std::string&, std::uint32_t),
                void (*show)(const Gpu&, FrameLoop&, const Scene&, const std::function<OrbitCamera()>&)) {
    SceneChoice choice;
    std::uint32_t arrival = 0;
    std::vector<Flag> flags = choice.flags(scenes);
    flags.push_back({"--drag", &arrival, "Act as if the mouse dragged the camera into place by this frame"});
    const Program program{.summary = summary, .flags = flags};
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        Window window{options};
        Input input{window.handle(), options.switches};
        const Gpu gpu{options, findings, &window};
        FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
        Scene scene = make(choice.name, choice.seed);
        OrbitCamera camera = scene.camera;
        scene.camera = draggedToward(camera, arrival, 0);
        show(gpu, loop, scene, [&] {
            camera.follow(input.takeMotion());
            return draggedToward(camera, arrival, loop.framesPresented() + 1);
        });
    });
}

} // namespace steps
