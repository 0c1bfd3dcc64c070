#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "18_depth_stencil/depth.hpp"
#include "19_textures/texture.hpp"
#include "21_image_views/sphere.hpp"
#include "challenge/live_cube.hpp"
#include "common/program.hpp"
#include "shaders/lit.frag.h"
#include "shaders/mirror.frag.h"

#include <cmath>

using namespace steps;

namespace {

constexpr int boxCount = 12;
constexpr Color dusk{.red = 0.05f, .green = 0.08f, .blue = 0.18f};

/// From the origin no box hides another, so the faces need no depth buffer.
void drawBoxes(const Frame& frame, SolidRenderer& renderer, const Mesh& box) {
    for (int index = 0; index < boxCount; ++index) {
        const double share = index / double{boxCount};
        const double angle = glm::two_pi<double>() * (share + frame.seconds / 20);
        const glm::vec3 center{2.4 * std::cos(angle), 1.5 * std::sin(2 * angle), 2.4 * std::sin(angle)};
        renderer.draw(frame, box, {placeAt(center, glm::vec3{0.7f}), toVec4(rainbow(share))});
    }
}

void run(const Options& options, Findings& findings, OrbitCamera& camera) {
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const LiveCube cube{gpu, 256};
    const vk::raii::Sampler sampler{
        gpu.device, describeSampler(vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge)};
    SetAllocator sets{gpu, textureBindings};
    const vk::DescriptorSet cubeSet = sets.allocate();
    writeTexture(gpu, cubeSet, 0, cube.view(), *sampler);

    const Mesh box = uploadCube(gpu);
    const Mesh ball = uploadSphere(gpu);
    SolidRenderer renderer{gpu, loop.framesInFlight(), (cubeFaces + 1) * boxCount + 1, {sets.layout()}};
    const UniformRanges views{gpu, sizeof(ViewBlock), cubeFaces + 1, loop.framesInFlight()};
    const vk::Format depthFormat = chooseDepthFormat(gpu);
    std::optional<Attachment> depth;
    const auto createPipeline = [&](std::span<const std::uint32_t> fragmentShader) {
        GraphicsPipelineBuilder builder = solidPipeline(fragmentShader, loop.format());
        builder.depthStencil = nearestWins;
        builder.depthFormat = depthFormat;
        return builder.build(gpu, renderer.layout());
    };
    const vk::raii::Pipeline lit = createPipeline(shaders::litFrag);
    const vk::raii::Pipeline mirror = createPipeline(shaders::mirrorFrag);
    // Seen from inside the cube, a face holds a mirror image, so the winding turns around.
    GraphicsPipelineBuilder forFaces = solidPipeline(shaders::litFrag, LiveCube::format);
    forFaces.rasterization.frontFace = vk::FrontFace::eClockwise;
    const vk::raii::Pipeline litInFace = forFaces.build(gpu, renderer.layout());

    const auto draw = [&](const Frame& frame) {
        camera.follow(input.takeMotion());
        renderer.setView(frame, camera);
        // The renderer knows one camera, so we bind the seven views ourselves.
        const auto bindView = [&](std::uint32_t index, const ViewBlock& view) {
            views.bind(frame.commands, renderer.layout(), /*setNumber=*/0,
                       views.write(frame.slot, index, bytesOf(view)));
        };
        const ViewBlock fromCamera = describeView(camera, frame.extent);
        cube.record(frame.commands, dusk, [&](std::uint32_t face) {
            bindView(face, {.worldToClip = worldToFace(face), .eye = glm::vec3{0}, .sun = fromCamera.sun});
            frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *litInFace);
            drawBoxes(frame, renderer, box);
        });

        beginRendering(frame, dusk, depth.value());
        bindView(cubeFaces, fromCamera);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *lit);
        drawBoxes(frame, renderer, box);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *mirror);
        renderer.bindSet(frame, 2, cubeSet);
        renderer.draw(frame, ball, {placeAt({0, 0, 0}, glm::vec3{2.4f}), {0.6f, 0.6f, 0.6f, 1}});
        frame.commands.endRendering();
    };
    loop.run(
        {.resize = [&](vk::Extent2D extent) { depth.emplace(createDepthBuffer(gpu, depthFormat, extent)); },
         .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    OrbitCamera camera{.yaw = 20, .pitch = 25, .distance = 7};
    const Program program{.summary = "Draws a ball that reflects the boxes around it.",
                          .flags = withCameraFlags(camera)};
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, camera); });
}
