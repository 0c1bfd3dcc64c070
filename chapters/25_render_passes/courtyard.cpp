#include "25_render_passes/courtyard.hpp"

#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "22_blending/blending.hpp"
#include "25_render_passes/gbuffer.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/gbuffer.frag.h"
#include "shaders/lamp.vert.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace steps {
namespace {

constexpr int pillarsAcross = 5;

// As in lamps.glsl.
struct Lamp {
    glm::vec3 position;
    float radius = 0;
    glm::vec4 color;
};

struct LampBlock {
    glm::mat4 clipToWorld;
    alignas(16) glm::vec2 frameSize;
    alignas(16) std::array<Lamp, mostLamps> lamps;
};

static_assert(sizeof(Lamp) == 32 && offsetof(LampBlock, lamps) == 80);

/// The lamps lie like the seeds of a sunflower, and every second one circles in the opposite direction.
Lamp lampAt(std::uint32_t index, double seconds) {
    const double turns = 0.381966 * index + (index % 2 == 0 ? 1 : -1) * seconds / 40;
    const double angle = glm::two_pi<double>() * turns;
    const double distance = 0.9 + 4.2 * std::sqrt(std::fmod(0.754878 * index, 1));
    return {.position = {distance * std::cos(angle), 0.25 + 0.15 * (index % 3), distance * std::sin(angle)},
            .radius = 1.3f,
            .color = 2.5f * toVec4(rainbow(0.13 * index))};
}

constexpr vk::VertexInputBindingDescription cornerBinding{.binding = 0, .stride = sizeof(SolidVertex)};
constexpr vk::VertexInputAttributeDescription cornerAttribute{
    .location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, position)};

} // namespace

Courtyard::Courtyard(const Gpu& gpu, std::size_t framesInFlight, vk::DescriptorSetLayout inputs)
    : cube_{uploadCube(gpu)}, lamps_{gpu, sizeof(LampBlock), 1, framesInFlight},
      renderer_{
          gpu, framesInFlight, 1 + pillarsAcross * pillarsAcross + mostLamps, {lamps_.layout(), inputs}} {}

GraphicsPipelineBuilder Courtyard::surfaceBuilder(vk::Format depthFormat) {
    GraphicsPipelineBuilder builder = solidPipeline(shaders::gbufferFrag, albedoFormat);
    builder.addColorAttachment(normalFormat).addColorAttachment(lightFormat);
    builder.depthStencil = nearestWins;
    builder.depthFormat = depthFormat;
    return builder;
}

// [begin lamp-builder]
GraphicsPipelineBuilder Courtyard::lampBuilder(std::span<const std::uint32_t> fragmentShader) {
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(cornerBinding);
    builder.vertexInput.setVertexAttributeDescriptions(cornerAttribute);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::lampVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, fragmentShader);
    builder.addColorAttachment(lightFormat, blendAdd);
    // A box's back faces are in view even from inside it.
    builder.rasterization.cullMode = vk::CullModeFlagBits::eFront;
    return builder;
}
// [end lamp-builder]

GraphicsPipelineBuilder Courtyard::exposureBuilder(std::span<const std::uint32_t> fragmentShader,
                                                   vk::Format targetFormat) {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, fragmentShader);
    builder.addColorAttachment(targetFormat);
    return builder;
}

void Courtyard::prepare(const Frame& frame, const OrbitCamera& camera, std::uint32_t lampCount,
                        vk::DescriptorSet inputs) {
    lampCount_ = std::min(lampCount, mostLamps);
    LampBlock block{.clipToWorld = glm::inverse(describeView(camera, frame.extent).worldToClip),
                    .frameSize = {frame.extent.width, frame.extent.height}};
    for (std::uint32_t index = 0; index < lampCount_; ++index) {
        block.lamps[index] = lampAt(index, frame.seconds);
    }
    // Sets and dynamic state last from one pass or subpass to the next.
    renderer_.setView(frame, camera);
    lamps_.bind(frame.commands, layout(), /*setNumber=*/2, lamps_.write(frame.slot, 0, bytesOf(block)));
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, renderer_.layout(), /*firstSet=*/3,
                                      inputs, {});
    setViewportAndScissor(frame.commands, frame.extent);
}

void Courtyard::drawSurfaces(const Frame& frame, vk::Pipeline pipeline) {
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    // The color's alpha is the emission: how much light the object gives off by itself.
    renderer_.draw(frame, cube_, {placeAt({0, -0.1f, 0}, {11, 0.2f, 11}), {0.5f, 0.5f, 0.5f, 0.02f}});
    for (int index = 0; index < pillarsAcross * pillarsAcross; ++index) {
        const glm::vec2 place = 2.0f * glm::vec2{index % pillarsAcross - 2, index / pillarsAcross - 2};
        const float height = 0.5f + 0.3f * static_cast<float>(index * 7 % 4);
        renderer_.draw(
            frame, cube_,
            {placeAt({place.x, height / 2, place.y}, {0.6f, height, 0.6f}), {0.8f, 0.8f, 0.8f, 0.03f}});
    }
    for (std::uint32_t index = 0; index < lampCount_; ++index) {
        const Lamp lamp = lampAt(index, frame.seconds);
        renderer_.draw(frame, cube_,
                       {placeAt(lamp.position, glm::vec3{0.06f}), {glm::vec3{lamp.color} / 2.5f, 6}});
    }
}

// [begin draw-lamps]
void Courtyard::drawLamps(const Frame& frame, vk::Pipeline pipeline) const {
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    bindMesh(frame.commands, cube_);
    frame.commands.drawIndexed(cube_.indexCount, /*instanceCount=*/lampCount_, 0, 0, 0);
}
// [end draw-lamps]

void Courtyard::drawExposure(const Frame& frame, vk::Pipeline pipeline) {
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    frame.commands.draw(3, 1, 0, 0);
}

} // namespace steps
