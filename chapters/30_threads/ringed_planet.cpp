#include "30_threads/ringed_planet.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "17_uniform_buffers/solids.hpp"
#include "30_threads/orbits.hpp"
#include "shaders/field.frag.h"
#include "shaders/orbit_cube.vert.h"

#include <array>
#include <cstddef>

namespace steps {
namespace {

vk::raii::Pipeline buildPipeline(const Gpu& gpu, const TargetFormats& formats, vk::PipelineLayout layout) {
    const vk::VertexInputBindingDescription binding{.binding = 0, .stride = sizeof(SolidVertex)};
    const std::array<vk::VertexInputAttributeDescription, 2> attributes{{
        {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, position)},
        {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, normal)},
    }};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(attributes);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::orbitCubeVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::fieldFrag);
    builder.addColorAttachment(formats.color);
    builder.depthStencil = nearestWins;
    builder.depthFormat = formats.depth;
    return builder.build(gpu, layout);
}

} // namespace

RingedPlanet::RingedPlanet(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                           std::uint32_t threadCount, std::uint32_t ringCubes)
    : gpu_{gpu}, formats_{.color = targetFormat, .depth = chooseDepthFormat(gpu)}, ringCubes_{ringCubes},
      cube_{uploadCube(gpu)}, view_{gpu},
      cubeRange_{pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(ObjectBlock))},
      layout_{createPipelineLayout(gpu, std::array{view_.layout()}, std::array{cubeRange_})},
      pipeline_{buildPipeline(gpu, formats_, *layout_)},
      recorder_{gpu, formats_, framesInFlight, threadCount} {
    planet_.pool = gpu.device.createCommandPool({.queueFamilyIndex = gpu.families.graphics});
    planet_.buffer = allocateSecondary(gpu, *planet_.pool);
}

void RingedPlanet::resize(vk::Extent2D extent) {
    depth_.emplace(createDepthBuffer(gpu_, formats_.depth, extent));
    // The viewport is part of the recording.
    recordPlanet(extent);
}

// [begin planet]
void RingedPlanet::recordPlanet(vk::Extent2D extent) {
    planet_.pool.reset();
    // A frame submits this buffer while the frame before may still be executing it.
    beginSecondary(planet_.buffer, formats_, vk::CommandBufferUsageFlagBits::eSimultaneousUse);
    bindState(planet_.buffer, extent);
    for (const ObjectBlock& cube : planetCubes()) {
        drawCube(planet_.buffer, cube);
    }
    planet_.buffer.end();
}
// [end planet]

// [begin frame]
void RingedPlanet::record(const Frame& frame, const OrbitCamera& camera, bool tint) {
    const auto recordShare = [&](const vk::raii::CommandBuffer& commands, const Share& share) {
        bindState(commands, frame.extent);
        for (std::uint32_t index = share.first; index < share.end; ++index) {
            ObjectBlock cube = ringCube(index, ringCubes_, frame.seconds);
            if (tint) {
                cube.color = toVec4(rainbow(0.28 * share.thread));
            }
            drawCube(commands, cube);
        }
    };
    const std::span ring = recorder_.record(frame.slot, ringCubes_, std::cref(recordShare));

    view_.recordUpdate(frame.commands, describeView(camera, frame.extent));
    beginRenderingForSecondaries(frame, night, depth_.value());
    frame.commands.executeCommands(*planet_.buffer);
    frame.commands.executeCommands(ring);
    frame.commands.endRendering();
}
// [end frame]

// [begin state]
void RingedPlanet::bindState(const vk::raii::CommandBuffer& commands, vk::Extent2D extent) const {
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, /*firstSet=*/0, view_.set(), {});
    bindMesh(commands, cube_);
    setViewportAndScissor(commands, extent);
}

void RingedPlanet::drawCube(const vk::raii::CommandBuffer& commands, const ObjectBlock& cube) const {
    push(commands, *layout_, cubeRange_, bytesOf(cube));
    commands.drawIndexed(cube_.indexCount, 1, 0, 0, 0);
}
// [end state]

} // namespace steps
