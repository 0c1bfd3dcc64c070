#include "instanced_city/city.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "15_vertex_buffers/mesh.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/city.frag.h" // shaders::cityFrag
#include "shaders/city.vert.h" // shaders::cityVert

#include <algorithm>
#include <array>

namespace steps {
namespace {

// [begin helpers]
struct Corner {
    /// x and z go from -0.5 to 0.5. y is 0 on the ground, 1 at the top of the walls and 2 at the tip.
    glm::vec3 place;
    float shade = 0;
    /// The brief's s and t. On the roof they stay at 0, 0, where there is no window.
    glm::vec2 onWall{0};
};

struct View {
    glm::vec2 center;
    /// From u and v to clip space.
    glm::vec2 scale;
};

/// Only the two walls that can be seen, and the roof. Each triangle is counterclockwise from outside.
Mesh uploadHouse(const Gpu& gpu) {
    const glm::vec3 tip{0, 2, 0};
    const std::vector<Corner> corners{
        {{0.5f, 0, 0.5f}, 0.55f, {1, 0}},
        {{0.5f, 0, -0.5f}, 0.55f, {0, 0}},
        {{0.5f, 1, -0.5f}, 0.55f, {0, 1}},
        {{0.5f, 1, 0.5f}, 0.55f, {1, 1}},
        {{-0.5f, 0, 0.5f}, 0.25f, {0, 0}},
        {{0.5f, 0, 0.5f}, 0.25f, {1, 0}},
        {{0.5f, 1, 0.5f}, 0.25f, {1, 1}},
        {{-0.5f, 1, 0.5f}, 0.25f, {0, 1}},
        {{0.5f, 1, 0.5f}, 1},
        {{0.5f, 1, -0.5f}, 1},
        {tip, 1},
        {{-0.5f, 1, 0.5f}, 0.7f},
        {{0.5f, 1, 0.5f}, 0.7f},
        {tip, 0.7f},
        {{-0.5f, 1, -0.5f}, 0.6f},
        {{-0.5f, 1, 0.5f}, 0.6f},
        {tip, 0.6f},
        {{0.5f, 1, -0.5f}, 0.85f},
        {{-0.5f, 1, -0.5f}, 0.85f},
        {tip, 0.85f},
    };
    std::vector<std::uint32_t> indices{0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7};
    for (std::uint32_t roofCorner = 8; roofCorner < corners.size(); ++roofCorner) {
        indices.push_back(roofCorner);
    }
    return uploadMesh(gpu, std::as_bytes(std::span{corners}), indices);
}

/// Instances are drawn in order, so a nearer one covers those before it.
Buffer uploadFarToNear(const Gpu& gpu, std::vector<Building> buildings) {
    std::ranges::sort(buildings, {},
                      [](const Building& building) { return building.lot.x + building.lot.y; });
    return uploadVertices(gpu, std::as_bytes(std::span{buildings}));
}

vk::raii::Pipeline createCityPipeline(const Gpu& gpu, vk::Format format, vk::PipelineLayout layout) {
    using enum vk::Format;
    const std::array<vk::VertexInputBindingDescription, 2> bindings{{
        {.binding = 0, .stride = sizeof(Corner), .inputRate = vk::VertexInputRate::eVertex},
        {.binding = 1, .stride = sizeof(Building), .inputRate = vk::VertexInputRate::eInstance},
    }};
    const std::array<vk::VertexInputAttributeDescription, 8> attributes{{
        {.location = 0, .binding = 0, .format = eR32G32B32Sfloat, .offset = offsetof(Corner, place)},
        {.location = 1, .binding = 0, .format = eR32Sfloat, .offset = offsetof(Corner, shade)},
        {.location = 2, .binding = 0, .format = eR32G32Sfloat, .offset = offsetof(Corner, onWall)},
        {.location = 3, .binding = 1, .format = eR32G32Sfloat, .offset = offsetof(Building, lot)},
        {.location = 4, .binding = 1, .format = eR32G32Sfloat, .offset = offsetof(Building, footprint)},
        {.location = 5, .binding = 1, .format = eR32G32Sfloat, .offset = offsetof(Building, height)},
        {.location = 6, .binding = 1, .format = eR32G32B32Sfloat, .offset = offsetof(Building, color)},
        {.location = 7, .binding = 1, .format = eR32G32Uint, .offset = offsetof(Building, floors)},
    }};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(bindings).setVertexAttributeDescriptions(attributes);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::cityVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::cityFrag)
        .addColorAttachment(format);
    return builder.build(gpu, layout);
}

View viewOf(const City& city, const Frame& frame) {
    const glm::vec2 size{frame.extent.width, frame.extent.height};
    return {.center = city.center + static_cast<float>(frame.seconds) * city.drift,
            .scale = 2 * std::min(size.x, size.y) / city.span / size};
}
// [end helpers]

} // namespace

void showCity(const Gpu& gpu, FrameLoop& loop, const City& city) {
    // [begin show]
    const Mesh house = uploadHouse(gpu);
    const Buffer buildings = uploadFarToNear(gpu, city.buildings);
    const vk::PushConstantRange range = pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(View));
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, {}, std::span{&range, 1});
    const vk::raii::Pipeline pipeline = createCityPipeline(gpu, loop.format(), *layout);

    const auto draw = [&](const Frame& frame) {
        const vk::raii::CommandBuffer& commands = frame.commands;
        beginRendering(commands, frame.view, frame.extent, night);
        setViewportAndScissor(commands, frame.extent);
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline);
        push(commands, *layout, range, bytesOf(viewOf(city, frame)));
        bindMesh(commands, house);
        commands.bindVertexBuffers(1, *buildings.handle, vk::DeviceSize{0});
        commands.drawIndexed(house.indexCount, static_cast<std::uint32_t>(city.buildings.size()), 0, 0, 0);
        commands.endRendering();
    };
    loop.run({.draw = draw});
    // [end show]
}

} // namespace steps
