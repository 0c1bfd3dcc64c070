#include "15_vertex_buffers/mesh.hpp"

#include <algorithm>
#include <vector>

namespace steps {
namespace {

// [begin upload-indices]
Buffer uploadIndices(const Gpu& gpu, std::span<const std::uint32_t> indices, vk::IndexType type) {
    constexpr vk::BufferUsageFlags usage = vk::BufferUsageFlagBits::eIndexBuffer;
    constexpr BufferUse readAsIndices{
        .stages = vk::PipelineStageFlagBits2::eIndexInput,
        .access = vk::AccessFlagBits2::eIndexRead,
    };
    if (type == vk::IndexType::eUint32) {
        return uploadBuffer(gpu, std::as_bytes(indices), usage, readAsIndices);
    }
    std::vector<std::uint16_t> narrow(indices.size());
    std::ranges::transform(indices, narrow.begin(),
                           [](std::uint32_t index) { return static_cast<std::uint16_t>(index); });
    return uploadBuffer(gpu, std::as_bytes(std::span{narrow}), usage, readAsIndices);
}
// [end upload-indices]

} // namespace

// [begin index-type]
vk::IndexType chooseIndexType(std::span<const std::uint32_t> indices) {
    // A type's highest value can mean "start a new strip", so we never use it for a vertex.
    const bool fit = std::ranges::all_of(indices, [](std::uint32_t index) { return index < 0xFFFF; });
    return fit ? vk::IndexType::eUint16 : vk::IndexType::eUint32;
}
// [end index-type]

// [begin upload-vertices]
Buffer uploadVertices(const Gpu& gpu, std::span<const std::byte> vertices) {
    constexpr BufferUse readAsVertices{
        .stages = vk::PipelineStageFlagBits2::eVertexAttributeInput,
        .access = vk::AccessFlagBits2::eVertexAttributeRead,
    };
    return uploadBuffer(gpu, vertices, vk::BufferUsageFlagBits::eVertexBuffer, readAsVertices);
}
// [end upload-vertices]

Mesh uploadMesh(const Gpu& gpu, std::span<const std::byte> vertices, std::span<const std::uint32_t> indices) {
    const vk::IndexType type = chooseIndexType(indices);
    return {
        .vertices = uploadVertices(gpu, vertices),
        .indices = uploadIndices(gpu, indices, type),
        .indexType = type,
        .indexCount = static_cast<std::uint32_t>(indices.size()),
    };
}

// [begin bind]
void bindMesh(const vk::raii::CommandBuffer& commands, const Mesh& mesh) {
    constexpr vk::DeviceSize fromTheStart = 0;
    commands.bindVertexBuffers(/*firstBinding=*/0, *mesh.vertices.handle, fromTheStart);
    commands.bindIndexBuffer(*mesh.indices.handle, fromTheStart, mesh.indexType);
}
// [end bind]

} // namespace steps
