#include "22_blending/blending.hpp"
#include "41_gpu_driven/scene_renderer.hpp"
#include "42_mesh_shaders/knots.hpp"
#include "42_mesh_shaders/meshlet_renderer.hpp"
#include "common/error.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <chrono>

using namespace steps;

namespace {

struct Choices {
    OrbitCamera camera{.yaw = -65, .pitch = 8, .distance = 10.5f};
    std::uint32_t objects = 1;
    float turn = 0;
    bool fallback = false;
    bool time = false;
    bool frustum = true;
    bool cones = true;
    bool frozen = false;
};

/// Draws the frames, and returns the last one's slot. `record` is told whether the culling is frozen.
std::optional<std::size_t> show(FrameLoop& loop, Input& input, Choices& choices, auto& renderer,
                                const auto& record) {
    std::optional<std::size_t> lastSlot;
    // The first frames are slow, since drivers compile shaders in them.
    constexpr std::uint64_t warmUp = 4;
    std::chrono::steady_clock::time_point start;
    const auto draw = [&](const Frame& frame) {
        if (loop.framesPresented() == warmUp) {
            start = std::chrono::steady_clock::now();
        }
        choices.camera.follow(input.takeMotion());
        // The first frame has no earlier camera to keep.
        const bool frozen = choices.frozen && lastSlot;
        OrbitCamera camera = choices.camera;
        camera.yaw += frozen ? choices.turn : 0;
        record(frame, describeOrbitView(camera, frame.extent), frozen);
        lastSlot = frame.slot;
    };
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});
    if (choices.time && loop.framesPresented() > warmUp) {
        const std::chrono::duration<double, std::milli> all = std::chrono::steady_clock::now() - start;
        fmt::print("Time per frame: {:.2f} ms\n",
                   all.count() / static_cast<double>(loop.framesPresented() - warmUp));
    } else if (choices.time) {
        logNotice(fmt::format("--time needs more than {} frames.", warmUp));
    }
    return lastSlot;
}

void run(const Options& options, Findings& findings, Choices& choices) {
    if (choices.objects < 1 || choices.objects > 10'000) {
        throw Error{"--objects takes a number from 1 to 10000.", exitUsage};
    }
    const MeshletScene scene = makeKnots(choices.objects);
    const MeshletMesh& mesh = scene.mesh;
    fmt::print("The mesh: {} vertices, {} triangles\nIts {} meshlets: {} vertices in all\n",
               mesh.vertices.size(), mesh.triangles.size(), mesh.meshlets.size(), mesh.vertexIndices.size());

    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window, meshletExtras()};
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};

    // [begin paths]
    if (gpu.has(meshShaders) && !choices.fallback) {
        MeshletRenderer renderer{gpu, scene, loop.format(), loop.framesInFlight()};
        SceneView cullingView;
        const auto record = [&](const Frame& frame, const SceneView& view, bool frozen) {
            cullingView = frozen ? cullingView : view;
            renderer.record(frame, view,
                            {.view = cullingView, .frustum = choices.frustum, .cones = choices.cones});
        };
        if (const std::optional<std::size_t> slot = show(loop, input, choices, renderer, record)) {
            fmt::print("The last frame kept {} of {} meshlets\n", renderer.meshletsKept(*slot),
                       mesh.meshlets.size() * scene.objects.size());
        }
    } else {
        if (!gpu.has(meshShaders)) {
            logNotice("this GPU lacks task and mesh shaders, so chapter 41's renderer draws the meshlets.");
        }
        GpuDrivenRenderer renderer{gpu, toIndexedScene(scene), loop.format()};
        const auto record = [&](const Frame& frame, const SceneView& view, bool frozen) {
            renderer.record(frame, view, {.culling = {.frustum = choices.frustum}, .frozen = frozen});
        };
        show(loop, input, choices, renderer, record);
    }
    // [end paths]
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const std::vector<Flag> flags{
        {"--objects", &choices.objects, "How many knots to draw, from 1 to 10000 (default 1)"},
        {"--turn", &choices.turn, "While the culling is frozen, look from this many degrees farther around"},
        {"--fallback", &choices.fallback, "Draw with chapter 41's renderer, even on a GPU with mesh shaders"},
        {"--time", &choices.time, "Print the average time of a frame at the end"},
    };
    const Program program{
        .summary = "Draws a knot with task and mesh shaders, and gives each meshlet a color.",
        .flags = withCameraFlags(choices.camera, flags),
        .switches = {{'V', "frustum", &choices.frustum, "Cull the meshlets outside the view frustum"},
                     {'C', "cones", &choices.cones, "Cull the meshlets that face away"},
                     {'F', "frozen", &choices.frozen, "Freeze the camera that culling uses"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
