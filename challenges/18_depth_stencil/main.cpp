#include "14_graphics_pipeline/rendering.hpp"
#include "challenge/portal.hpp"
#include "common/program.hpp"

#include <cmath>

using namespace steps;

namespace {

constexpr std::uint32_t mostBoxes = 16;

Worlds describeWorlds(double seconds) {
    const glm::vec4 stone{0.5f, 0.45f, 0.4f, 1};
    Worlds worlds{
        .nearBoxes = {{placeAt({-0.4f, -0.4f, 0.8 * std::sin(seconds)}, {0.3f, 0.3f, 1.8f}),
                       {1, 0.6f, 0.08f, 1}},
                      {placeAt({-1, 0.1f, 0}, {0.2f, 2.2f, 0.2f}), stone},
                      {placeAt({1, 0.1f, 0}, {0.2f, 2.2f, 0.2f}), stone},
                      {placeAt({0, 1.3f, 0}, {2.5f, 0.2f, 0.3f}), stone},
                      {placeAt({0.5f, -0.5f, -1.2f}, {1, 1, 1}), {0.9f, 0.9f, 0.9f, 1}},
                      {placeAt({0, -1.1f, 0}, {5, 0.2f, 5}), {0.12f, 0.13f, 0.18f, 1}}},
        .portal = {placeAt({0, 0.1f, 0}, {1.8f, 2.2f, 1}), {0.25f, 0.5f, 0.95f, 1}},
    };
    for (int pillar = 0; pillar < 9; ++pillar) {
        const glm::vec3 center{3.5 * std::sin(2.4 * pillar), -0.5, -3 - 0.7 * pillar};
        worlds.farBoxes.push_back({placeAt(center, {0.7f, 1.4f, 0.7f}), toVec4(rainbow(pillar / 9.0))});
    }
    worlds.farBoxes.push_back({placeAt({0, -1.3f, -6.1f}, {30, 0.2f, 12}), {0.15f, 0.5f, 0.08f, 1}});
    return worlds;
}

void run(const Options& options, Findings& findings, OrbitCamera& camera) {
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};
    Portal portal{gpu, loop.format(), loop.framesInFlight(), mostBoxes};
    const auto draw = [&](const Frame& frame) {
        camera.follow(input.takeMotion());
        portal.record(frame, camera, describeWorlds(frame.seconds));
    };
    loop.run({.resize = [&](vk::Extent2D extent) { portal.resize(extent); }, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    OrbitCamera camera{.yaw = 20, .pitch = 9, .distance = 4.5f};
    const Program program{.summary = "Shows another world through a gate.", .flags = withCameraFlags(camera)};
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, camera); });
}
