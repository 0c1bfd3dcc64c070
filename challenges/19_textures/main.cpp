#include "14_graphics_pipeline/rendering.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "challenge/lut.hpp"
#include "common/error.hpp"
#include "common/program.hpp"
#include "shaders/graded.frag.h"

using namespace steps;

namespace {

void run(const Options& options, Findings& findings, OrbitCamera& camera, std::uint32_t points) {
    // Every GPU allows 256 texels along each axis of a 3D image.
    if (points < 2 || points > 254) {
        throw Error{"--points has to be from 2 to 254.", exitUsage};
    }
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const Lut lut = createLut(gpu, sunsetTable(points));
    SetAllocator sets{gpu, textureBindings};
    const vk::DescriptorSet set = sets.allocate();
    writeTexture(gpu, set, 0, *lut.view, *lut.sampler);
    const Mesh cube = uploadCube(gpu);
    SolidRenderer renderer{gpu, loop.framesInFlight(), 2, {sets.layout()}};
    const vk::raii::Pipeline pipeline =
        solidPipeline(shaders::gradedFrag, loop.format()).build(gpu, renderer.layout());

    const auto draw = [&](const Frame& frame) {
        camera.follow(input.takeMotion());
        beginRendering(frame.commands, frame.view, frame.extent, night);
        setViewportAndScissor(frame.commands, frame.extent);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        renderer.setView(frame, camera);
        renderer.bindSet(frame, 2, set);
        // There is no depth buffer, so the cube that is farther away comes first.
        const float farther = camera.eye().x > 0 ? -0.8f : 0.8f;
        for (const float x : {farther, -farther}) {
            renderer.draw(frame, cube, {placeAt({x, 0, 0}, glm::vec3{1}), glm::vec4{x > 0 ? 1.0f : 0.0f}});
        }
        frame.commands.endRendering();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    OrbitCamera camera{.yaw = 30, .pitch = 25, .distance = 3.6f};
    std::uint32_t points = 8;
    const Program program{
        .summary = "Grades a cube of colors through a 3D texture.",
        .flags = withCameraFlags(camera, {{"--points", &points, "The table's size along blue (default 8)"}}),
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        run(options, findings, camera, points);
    });
}
