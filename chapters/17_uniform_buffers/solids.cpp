#include "17_uniform_buffers/solids.hpp"

#include "12_descriptors/descriptors.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/solid.vert.h"

#include <array>
#include <cstddef>

namespace steps {
namespace {

constexpr vk::VertexInputBindingDescription solidBinding{.binding = 0, .stride = sizeof(SolidVertex)};

constexpr std::array<vk::VertexInputAttributeDescription, 3> solidAttributes{{
    {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, position)},
    {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, normal)},
    {.location = 2, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(SolidVertex, uv)},
}};

/// One square for each normal, `offset` out from the origin. Faces share no vertices, as their normals
/// differ.
Mesh uploadFaces(const Gpu& gpu, const std::vector<glm::vec3>& normals, float offset) {
    std::vector<SolidVertex> vertices;
    std::vector<std::uint32_t> indices;
    for (const glm::vec3 normal : normals) {
        const glm::vec3 up = normal.y == 0 ? glm::vec3{0, 1, 0} : glm::vec3{0, 0, -normal.y};
        const glm::vec3 right = glm::cross(up, normal);
        const auto first = static_cast<std::uint32_t>(vertices.size());
        // Counterclockwise, as seen from outside.
        for (const glm::vec2 uv : {glm::vec2{0, 0}, glm::vec2{0, 1}, glm::vec2{1, 1}, glm::vec2{1, 0}}) {
            const glm::vec3 position = offset * normal + (uv.x - 0.5f) * right + (0.5f - uv.y) * up;
            vertices.push_back({.position = position, .normal = normal, .uv = uv});
        }
        for (const std::uint32_t corner : {0, 1, 2, 0, 2, 3}) {
            indices.push_back(first + corner);
        }
    }
    return uploadMesh(gpu, std::as_bytes(std::span{vertices}), indices);
}

} // namespace

Mesh uploadCube(const Gpu& gpu) {
    return uploadFaces(gpu, {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}, 0.5f);
}

Mesh uploadSquare(const Gpu& gpu) {
    return uploadFaces(gpu, {glm::vec3{0, 0, 1}}, 0);
}

// [begin place]
glm::mat4 placeAt(glm::vec3 center, glm::vec3 size) {
    // The matrix on the right is applied first.
    return glm::translate(glm::mat4{1}, center) * glm::scale(glm::mat4{1}, size);
}
// [end place]

GraphicsPipelineBuilder solidPipeline(std::span<const std::uint32_t> fragmentShader, vk::Format colorFormat,
                                      const vk::PipelineColorBlendAttachmentState& blend) {
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(solidBinding);
    builder.vertexInput.setVertexAttributeDescriptions(solidAttributes);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::solidVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, fragmentShader);
    builder.addColorAttachment(colorFormat, blend);
    return builder;
}

SolidRenderer::SolidRenderer(const Gpu& gpu, std::size_t framesInFlight, std::uint32_t mostObjects,
                             const std::vector<vk::DescriptorSetLayout>& moreSets,
                             std::span<const vk::PushConstantRange> constants)
    : views_{gpu, sizeof(ViewBlock), 1, framesInFlight},
      objects_{gpu, sizeof(ObjectBlock), mostObjects, framesInFlight} {
    std::vector<vk::DescriptorSetLayout> sets{views_.layout(), objects_.layout()};
    for (const vk::DescriptorSetLayout set : moreSets) {
        sets.push_back(set);
    }
    layout_ = createPipelineLayout(gpu, sets, constants);
}

void SolidRenderer::bindSet(const Frame& frame, std::uint32_t setNumber, vk::DescriptorSet set) const {
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, setNumber, set, {});
}

// [begin draw]
void SolidRenderer::setView(const Frame& frame, const OrbitCamera& camera) {
    const std::uint32_t offset = views_.write(frame.slot, 0, bytesOf(describeView(camera, frame.extent)));
    views_.bind(frame.commands, *layout_, /*setNumber=*/0, offset);
    objectsDrawn_ = 0;
}

void SolidRenderer::draw(const Frame& frame, const Mesh& mesh, const ObjectBlock& object) {
    // No draw runs until the frame is submitted, so each needs a range of its own.
    const std::uint32_t offset = objects_.write(frame.slot, objectsDrawn_++, bytesOf(object));
    objects_.bind(frame.commands, *layout_, /*setNumber=*/1, offset);
    bindMesh(frame.commands, mesh);
    frame.commands.drawIndexed(mesh.indexCount, 1, 0, 0, 0);
}
// [end draw]

} // namespace steps
