#include "orrery/orrery.hpp"

#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "shaders/body.frag.h"
#include "shaders/body.vert.h"

#include <array>
#include <cmath>
#include <utility>

namespace steps {
namespace {

struct BodyBlock {
    glm::mat4 globeToWorld;
    glm::vec3 color;
    vk::Bool32 shines;
};

/// What one frame in flight has to itself.
struct Slot {
    Buffer blocks;
    vk::DescriptorSet set;
};

constexpr std::array bodyBindings{vk::DescriptorSetLayoutBinding{
    .binding = 0,
    .descriptorType = vk::DescriptorType::eStorageBufferDynamic,
    .descriptorCount = 1,
    .stageFlags = vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment,
}};

constexpr glm::vec3 yAxis{0, 1, 0};
constexpr glm::vec3 zAxis{0, 0, 1};

glm::mat4 turn(glm::vec3 axis, double degrees) {
    // Whole turns go first, as a float would lose the fraction of a large angle.
    return glm::rotate(glm::mat4{1}, static_cast<float>(glm::radians(std::fmod(degrees, 360.0))), axis);
}

glm::mat4 globeToWorld(const Orrery& orrery, std::size_t index, double seconds) {
    const Body& body = orrery.bodies[index];
    glm::mat4 matrix = glm::scale(turn(yAxis, body.spinSpeed * seconds), glm::vec3{body.radius});
    for (std::optional link = index; link; link = orrery.bodies[*link].parent) {
        const Body& carrier = orrery.bodies[*link];
        const glm::mat4 arm =
            turn(zAxis, carrier.tilt) * turn(yAxis, carrier.phase + carrier.orbitSpeed * seconds);
        matrix = glm::translate(arm, {carrier.orbitRadius, 0, 0}) * matrix;
    }
    return matrix;
}

Slot createSlot(const Gpu& gpu, vk::DescriptorSet set, vk::DeviceSize size) {
    Buffer blocks = createBuffer(gpu, size, vk::BufferUsageFlagBits::eStorageBuffer, cpuWrites);
    const vk::DescriptorBufferInfo window{.buffer = *blocks.handle, .range = sizeof(BodyBlock)};
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .descriptorCount = 1,
        .descriptorType = bodyBindings[0].descriptorType,
        .pBufferInfo = &window,
    };
    gpu.device.updateDescriptorSets(write, {});
    return {.blocks = std::move(blocks), .set = set};
}

vk::raii::Pipeline createPipeline(const Gpu& gpu, vk::PipelineLayout layout, vk::Format colorFormat,
                                  vk::Format depthFormat) {
    const vk::VertexInputBindingDescription binding{.stride = sizeof(glm::vec3)};
    const vk::VertexInputAttributeDescription position{.format = vk::Format::eR32G32B32Sfloat};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(position);
    builder.depthFormat = depthFormat;
    builder.depthStencil = nearestWins;
    builder.depthStencil.depthCompareOp = vk::CompareOp::eGreater;
    return builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::bodyVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::bodyFrag)
        .addColorAttachment(colorFormat)
        .build(gpu, layout);
}

} // namespace

void showOrrery(const Gpu& gpu, FrameLoop& loop, const Orrery& orrery,
                const std::function<OrbitCamera()>& readCamera) {
    const Mesh globe = uploadGlobe(gpu);
    const vk::DeviceSize stride = alignUp(sizeof(BodyBlock), gpu.info.limits.minStorageBufferOffsetAlignment);
    SetAllocator sets{gpu, bodyBindings};
    std::vector<Slot> slots;
    while (slots.size() < loop.framesInFlight()) {
        slots.push_back(createSlot(gpu, sets.allocate(), stride * orrery.bodies.size()));
    }

    const vk::PushConstantRange range = pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(glm::mat4));
    const vk::raii::PipelineLayout layout =
        createPipelineLayout(gpu, std::array{sets.layout()}, std::array{range});
    const vk::Format depthFormat = chooseDepthFormat(gpu);
    const vk::raii::Pipeline pipeline = createPipeline(gpu, *layout, loop.format(), depthFormat);
    std::optional<Attachment> depth;

    const auto resize = [&](vk::Extent2D extent) {
        depth.emplace(createDepthBuffer(gpu, depthFormat, extent));
    };
    const auto draw = [&](const Frame& frame) {
        OrbitCamera camera = readCamera();
        camera.target = glm::vec3{globeToWorld(orrery, orrery.followed, frame.seconds)[3]};
        // Reversed depth keeps distant bodies apart.
        std::swap(camera.nearPlane, camera.farPlane);

        const Slot& slot = slots[frame.slot];
        beginRendering(frame, night, *depth, /*farthest=*/0);
        frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        push(frame.commands, *layout, range, bytesOf(camera.viewToClip(frame.extent) * camera.worldToView()));
        bindMesh(frame.commands, globe);
        for (std::size_t index = 0; index < orrery.bodies.size(); ++index) {
            const BodyBlock block{
                .globeToWorld = globeToWorld(orrery, index, frame.seconds),
                .color = orrery.bodies[index].color,
                .shines = orrery.bodies[index].shines,
            };
            const auto offset = static_cast<std::uint32_t>(index * stride);
            slot.blocks.memory.write(bytesOf(block), offset);
            frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, 0, slot.set, offset);
            frame.commands.drawIndexed(globe.indexCount, 1, 0, 0, 0);
        }
        frame.commands.endRendering();
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace steps
