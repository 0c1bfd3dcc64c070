#pragma once

#include "10_buffers/buffer.hpp"

#include <span>

namespace steps {

// [begin mesh]
/// Vertices, and the order to draw them in. Only a pipeline knows what a vertex's bytes mean.
struct Mesh {
    Buffer vertices;
    Buffer indices;
    vk::IndexType indexType = vk::IndexType::eUint16;
    std::uint32_t indexCount = 0;
};
// [end mesh]

/// The smallest index type that can hold all of these indices.
vk::IndexType chooseIndexType(std::span<const std::uint32_t> indices);

// These two wait for the GPU, so they are for set-up. Neither takes an empty span.
Buffer uploadVertices(const Gpu& gpu, std::span<const std::byte> vertices);
Mesh uploadMesh(const Gpu& gpu, std::span<const std::byte> vertices, std::span<const std::uint32_t> indices);

/// The vertices go to binding 0.
void bindMesh(const vk::raii::CommandBuffer& commands, const Mesh& mesh);

} // namespace steps
