#include "15_vertex_buffers/field.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "shaders/field.frag.h"
#include "shaders/field.vert.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace steps {
namespace {

constexpr std::uint32_t shapeCount = Field::starCount + Field::ringCount;

// [begin bindings]
constexpr std::array<vk::VertexInputBindingDescription, 3> fieldBindings{{
    {.binding = 0, .stride = sizeof(ShapeVertex), .inputRate = vk::VertexInputRate::eVertex},
    {.binding = 1, .stride = sizeof(Placement), .inputRate = vk::VertexInputRate::eInstance},
    {.binding = 2, .stride = sizeof(glm::u8vec4), .inputRate = vk::VertexInputRate::eInstance},
}};
// [end bindings]

// [begin attributes]
constexpr vk::Format oneFloat = vk::Format::eR32Sfloat;
constexpr vk::Format twoFloats = vk::Format::eR32G32Sfloat;

constexpr std::array<vk::VertexInputAttributeDescription, 6> fieldAttributes{{
    {.location = 0, .binding = 0, .format = twoFloats, .offset = offsetof(ShapeVertex, position)},
    {.location = 1, .binding = 0, .format = oneFloat, .offset = offsetof(ShapeVertex, shade)},
    {.location = 2, .binding = 1, .format = twoFloats, .offset = offsetof(Placement, center)},
    {.location = 3, .binding = 1, .format = oneFloat, .offset = offsetof(Placement, radius)},
    {.location = 4, .binding = 1, .format = oneFloat, .offset = offsetof(Placement, angle)},
    {.location = 5, .binding = 2, .format = vk::Format::eR8G8B8A8Unorm, .offset = 0},
}};
// [end attributes]

// [begin pipeline]
vk::raii::Pipeline createFieldPipeline(const Gpu& gpu, vk::PipelineLayout layout, vk::Format format,
                                       vk::PrimitiveTopology topology) {
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(fieldBindings);
    builder.vertexInput.setVertexAttributeDescriptions(fieldAttributes);
    builder.inputAssembly.topology = topology;
    builder.inputAssembly.primitiveRestartEnable = topology == vk::PrimitiveTopology::eTriangleStrip;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fieldVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::fieldFrag);
    builder.addColorAttachment(format);
    return builder.build(gpu, layout);
}
// [end pipeline]

/// The copies lie like the seeds of a sunflower: each is rotated from the last by the golden angle, and has
/// the same area around it.
Buffer uploadPlacements(const Gpu& gpu) {
    std::vector<Placement> placements(shapeCount);
    for (std::uint32_t index = 0; index < shapeCount; ++index) {
        const double angle = 2.399963229728653 * index;
        const double distance = 0.055 * std::sqrt(index + 0.5);
        placements[index] = {
            .center = distance * glm::dvec2{std::cos(angle), std::sin(angle)},
            .radius = index < Field::starCount ? 0.05f : 0.04f,
            .angle = static_cast<float>(std::fmod(angle, glm::two_pi<double>())),
        };
    }
    return uploadVertices(gpu, std::as_bytes(std::span{placements}));
}

Buffer uploadColors(const Gpu& gpu) {
    std::vector<glm::u8vec4> colors(shapeCount);
    for (std::uint32_t index = 0; index < shapeCount; ++index) {
        colors[index] = glm::round(255.0f * toVec4(rainbow(0.2 - 0.035 * std::sqrt(index))));
    }
    return uploadVertices(gpu, std::as_bytes(std::span{colors}));
}

} // namespace

Field::Field(const Gpu& gpu, vk::Format targetFormat)
    : star_{uploadStar(gpu)}, ring_{uploadRing(gpu)}, placements_{uploadPlacements(gpu)},
      colors_{uploadColors(gpu)}, layout_{createPipelineLayout(gpu, {})},
      listPipeline_{createFieldPipeline(gpu, *layout_, targetFormat, vk::PrimitiveTopology::eTriangleList)},
      stripPipeline_{
          createFieldPipeline(gpu, *layout_, targetFormat, vk::PrimitiveTopology::eTriangleStrip)} {}

void Field::record(const Frame& frame) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    beginRendering(commands, frame.view, frame.extent, night);
    setSquareViewport(commands, frame.extent);

    // [begin draw]
    commands.bindVertexBuffers(/*firstBinding=*/1, {*placements_.handle, *colors_.handle}, {0, 0});

    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *listPipeline_);
    bindMesh(commands, star_);
    commands.drawIndexed(star_.indexCount, /*instanceCount=*/starCount, /*firstIndex=*/0,
                         /*vertexOffset=*/0, /*firstInstance=*/0);

    // Bindings 1 and 2 stay as they are, even with another pipeline.
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *stripPipeline_);
    commands.bindVertexBuffers(/*firstBinding=*/0, *ring_.handle, vk::DeviceSize{0});
    commands.draw(ringVertexCount, /*instanceCount=*/ringCount, /*firstVertex=*/0,
                  /*firstInstance=*/starCount);
    // [end draw]
    commands.endRendering();
}

// [begin viewport]
void setSquareViewport(const vk::raii::CommandBuffer& commands, vk::Extent2D extent) {
    const glm::vec2 size{extent.width, extent.height};
    const float side = std::max(size.x, size.y);
    // A viewport may reach past the image. The scissor must keep the drawing inside it.
    const glm::vec2 corner = glm::ceil((size - side) / 2.0f);
    commands.setViewport(
        0, vk::Viewport{.x = corner.x, .y = corner.y, .width = side, .height = side, .maxDepth = 1});
    commands.setScissor(0, vk::Rect2D{.extent = extent});
}
// [end viewport]

} // namespace steps
