#include "14_graphics_pipeline/rendering.hpp"
#include "42_mesh_shaders/knots.hpp"
#include "42_mesh_shaders/meshlet_renderer.hpp"
#include "challenge/front_faces.hpp"
#include "common/error.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

void run(const Options& options, Findings& findings) {
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window, meshletExtras()};
    if (!gpu.has(meshShaders)) {
        throw Unsupported{"this GPU lacks task and mesh shaders. Try another with --gpu."};
    }
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    MeshletRenderer renderer{gpu, makeKnots(1), loop.format(), loop.framesInFlight(), frontFacesPipeline()};

    OrbitCamera camera{.yaw = -65, .pitch = 8, .distance = 10.5f};
    const MeshletCulling culling{.view = {.eye = camera.eye()}, .frustum = false};
    const auto draw = [&](const Frame& frame) {
        camera.follow(input.takeMotion());
        renderer.record(frame, describeOrbitView(camera, frame.extent), culling);
    };
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws only the triangles that face the first camera."}.run(argc, argv, run);
}
