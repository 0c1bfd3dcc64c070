#include "orrery/orrery.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "17_uniform_buffers/uniform_ranges.hpp"
#include "18_depth_stencil/depth.hpp"
#include "shaders/body.frag.h" // shaders::bodyFrag
#include "shaders/body.vert.h" // shaders::bodyVert

#include <array>
#include <cmath>

namespace steps {
namespace {

// [begin helpers]
struct BodyBlock {
    glm::mat4 globeToWorld;
    glm::mat4 worldToClip;
    glm::vec3 color;
    vk::Bool32 shines = VK_FALSE;
};

glm::mat4 turn(double degrees, glm::vec3 axis) {
    return glm::rotate(glm::mat4{1}, static_cast<float>(glm::radians(std::fmod(degrees, 360))), axis);
}

/// The brief's F. Neither the spin nor the size is in it, so that a moon inherits neither.
glm::mat4 frameOf(const Orrery& orrery, std::size_t index, double seconds) {
    glm::mat4 frame{1};
    for (std::optional<std::size_t> next = index; next; next = orrery.bodies[*next].parent) {
        const Body& body = orrery.bodies[*next];
        const glm::mat4 orbit =
            turn(body.tilt, {0, 0, 1}) * turn(body.phase + body.orbitSpeed * seconds, {0, 1, 0});
        frame = glm::translate(orbit, {body.orbitRadius, 0, 0}) * frame;
    }
    return frame;
}

glm::mat4 placeGlobe(const Orrery& orrery, std::size_t index, double seconds) {
    const Body& body = orrery.bodies[index];
    return glm::scale(frameOf(orrery, index, seconds) * turn(body.spinSpeed * seconds, {0, 1, 0}),
                      glm::vec3{body.radius});
}

vk::raii::Pipeline createBodyPipeline(const Gpu& gpu, vk::Format color, vk::Format depth,
                                      vk::PipelineLayout layout) {
    const vk::VertexInputBindingDescription binding{.binding = 0, .stride = sizeof(glm::vec3)};
    const vk::VertexInputAttributeDescription position{.location = 0, .format = vk::Format::eR32G32B32Sfloat};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(position);
    builder.depthStencil = nearestWins;
    builder.depthFormat = depth;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::bodyVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::bodyFrag)
        .addColorAttachment(color);
    return builder.build(gpu, layout);
}
// [end helpers]

} // namespace

void showOrrery(const Gpu& gpu, FrameLoop& loop, const Orrery& orrery,
                const std::function<OrbitCamera()>& readCamera) {
    // [begin show]
    const auto count = static_cast<std::uint32_t>(orrery.bodies.size());
    const Mesh globe = uploadGlobe(gpu);
    const UniformRanges blocks{gpu, sizeof(BodyBlock), count, loop.framesInFlight()};
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, std::array{blocks.layout()});
    const vk::Format depthFormat = chooseDepthFormat(gpu);
    const vk::raii::Pipeline pipeline = createBodyPipeline(gpu, loop.format(), depthFormat, *layout);

    std::optional<Attachment> depth;
    const auto resize = [&](vk::Extent2D extent) {
        depth.emplace(createDepthBuffer(gpu, depthFormat, extent));
    };
    const auto draw = [&](const Frame& frame) {
        OrbitCamera camera = readCamera();
        camera.target = frameOf(orrery, orrery.followed, frame.seconds)[3];
        const glm::mat4 worldToClip = camera.viewToClip(frame.extent) * camera.worldToView();

        beginRendering(frame, night, depth.value());
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        bindMesh(frame.commands, globe);
        for (std::uint32_t index = 0; index < count; ++index) {
            const BodyBlock block{
                .globeToWorld = placeGlobe(orrery, index, frame.seconds),
                .worldToClip = worldToClip,
                .color = orrery.bodies[index].color,
                .shines = orrery.bodies[index].shines,
            };
            blocks.bind(frame.commands, *layout, 0, blocks.write(frame.slot, index, bytesOf(block)));
            frame.commands.drawIndexed(globe.indexCount, 1, 0, 0, 0);
        }
        frame.commands.endRendering();
    };
    loop.run({.resize = resize, .draw = draw});
    // [end show]
}

} // namespace steps
