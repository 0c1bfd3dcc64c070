#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "challenge/palette.hpp"
#include "common/program.hpp"
#include "shaders/agate.frag.h"

#include <algorithm>
#include <cmath>

using namespace steps;

namespace {

constexpr int cubeCount = 12;
constexpr int stoneCount = 3;

glm::vec3 placeCube(int cube) {
    const int column = cube % 4;
    const int row = cube / 4;
    return {1.4 * column - 2.1, 1.4 * row - 1.4, 0};
}

Paint describeStone(int stone, double seconds) {
    const glm::vec3 color = toVec4(rainbow(0.04 + stone / 3.0));
    return {
        .worldToPattern = {{1.5, 0.4, 0}, {-0.3, 1.2, 0.5}, {0.6, 0, 1.8}},
        .edges = {0.35f, 0.55f, 0.7f},
        .colors = {color, 0.25f * color, glm::vec3{0.9f}, 0.6f * color + 0.15f},
        .lit = stone != 0,
        .shift = {std::sin(seconds / 3) + stone - 1, 0.5},
    };
}

void run(const Options& options, Findings& findings, OrbitCamera& camera) {
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const Mesh mesh = uploadCube(gpu);
    Palette palette{gpu, loop.framesInFlight(), stoneCount};
    SolidRenderer renderer{gpu, loop.framesInFlight(), cubeCount, {palette.layout()}};
    const vk::raii::Pipeline pipeline =
        solidPipeline(shaders::agateFrag, loop.format()).build(gpu, renderer.layout());
    std::array<int, cubeCount> cubes{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};

    const auto draw = [&](const Frame& frame) {
        camera.follow(input.takeMotion());
        // Each draw paints over those before it, so the farthest has to come first.
        std::ranges::sort(cubes, std::greater{},
                          [&](int cube) { return glm::distance(placeCube(cube), camera.eye()); });
        beginRendering(frame.commands, frame.view, frame.extent, night);
        setViewportAndScissor(frame.commands, frame.extent);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        renderer.setView(frame, camera);
        palette.beginFrame();
        for (const int cube : cubes) {
            palette.use(frame, renderer.layout(), describeStone(cube % stoneCount, frame.seconds));
            renderer.draw(frame, mesh, {.objectToWorld = placeAt(placeCube(cube), glm::vec3{1})});
        }
        frame.commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    OrbitCamera camera{.yaw = -25, .pitch = 18, .distance = 7};
    const Program program{.summary = "Draws cubes of banded stone.", .flags = withCameraFlags(camera)};
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, camera); });
}
