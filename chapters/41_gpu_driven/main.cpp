#include "22_blending/blending.hpp"
#include "24_models/time_step.hpp"
#include "41_gpu_driven/forest.hpp"
#include "41_gpu_driven/scene_renderer.hpp"
#include "common/error.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <algorithm>

using namespace steps;

namespace {

/// Culling needs this many frames to learn what is hidden, so it is not frozen before that.
constexpr std::uint64_t framesToSettle = 3;

struct Choices {
    std::uint32_t objects = 100'000;
    float start = 0;
    bool time = false;
    bool playing = true;
    bool freeze = false;
    bool overview = false;
    GpuDrivenSettings settings;
};

void printPass(const Gpu& gpu, const char* name, const IndirectDrawList& list) {
    const std::vector<vk::DrawIndexedIndirectCommand> draws = downloadDraws(gpu, list);
    std::uint64_t objects = 0;
    std::uint64_t triangles = 0;
    for (const vk::DrawIndexedIndirectCommand& draw : draws) {
        objects += draw.instanceCount;
        triangles += std::uint64_t{draw.instanceCount} * draw.indexCount / 3;
    }
    fmt::print("  {} pass: {} objects, {} triangles, {} draws\n", name, objects, triangles, draws.size());
}

void run(const Options& options, Findings& findings, Choices& choices) {
    if (choices.objects > mostSceneObjects) {
        throw Error{fmt::format("--objects takes at most {}. Try 100000.", mostSceneObjects), exitUsage};
    }
    if (choices.settings.culling.lodError < 0) {
        throw Error{"--lod-error takes 0 or more pixels.", exitUsage};
    }
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window, gpuDrivenExtras()};
    if (chooseIndirectMethod(gpu) != IndirectMethod::count) {
        logNotice(fmt::format("this GPU lacks {}, so empty draws are made too.",
                              gpu.has(multiDraw) ? indirectCount.name : multiDraw.name));
    }
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};
    GpuDrivenRenderer renderer{gpu, makeForest(choices.objects), loop.format()};

    double flightSeconds = choices.start;
    FirstPersonCamera camera = flyOverForest(flightSeconds);
    TimeStep timeStep;
    std::vector<double> milliseconds;
    const auto draw = [&](const Frame& frame) {
        const float deltaSeconds = timeStep.advance(frame.seconds);
        const bool settled = loop.framesPresented() >= framesToSettle;
        const bool fromAbove = settled && choices.overview;
        choices.settings.frozen = fromAbove || (settled && choices.freeze);
        camera.update(input.takeMotion(), input.heldKeys(), deltaSeconds);
        if (choices.playing && !choices.settings.frozen) {
            flightSeconds += deltaSeconds;
            camera = flyOverForest(flightSeconds);
        }

        const Stopwatch stopwatch;
        renderer.record(frame, describeSceneView(fromAbove ? overviewOf(camera) : camera, frame.extent),
                        choices.settings);
        if (choices.time) {
            milliseconds.push_back(stopwatch.milliseconds());
        }
    };
    const Stopwatch whole;
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});

    if (!milliseconds.empty()) {
        std::ranges::sort(milliseconds);
        fmt::print("{:.4f} ms to record a frame (median), and {:.1f} ms for a whole frame (mean)\n",
                   milliseconds[milliseconds.size() / 2],
                   whole.milliseconds() / static_cast<double>(milliseconds.size()));
    }
    fmt::print("Of {} objects, the last frame drew:\n", choices.objects);
    printPass(gpu, "early", renderer.culler().list(CullPass::early));
    printPass(gpu, "late", renderer.culler().list(CullPass::late));
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    CullSettings& culling = choices.settings.culling;
    const Program program{
        .summary = "Draws a forest that the GPU culls. While it is not playing, W, A, S, D, E and Q move.",
        .flags = {{"--objects", &choices.objects, "The number of objects, with the ground (default 100000)"},
                  {"--lod-error", &culling.lodError, "The error that a mesh may have, in pixels (default 2)"},
                  {"--start", &choices.start, "Start this many seconds into the flight, which takes 60"},
                  {"--time", &choices.time, "Print how long a frame takes"}},
        .switches = {{'P', "playing", &choices.playing, "Fly in a circle"},
                     {'F', "freeze", &choices.freeze, "Freeze the culling camera, and move by hand"},
                     {'B', "overview", &choices.overview, "Freeze the culling camera, and look from above"},
                     {'V', "frustum", &culling.frustum, "Cull what is outside the view frustum"},
                     {'O', "occlusion", &culling.occlusion, "Cull what is hidden"},
                     {'L', "lods", &choices.settings.showLods, "Show each level of detail in a color"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
