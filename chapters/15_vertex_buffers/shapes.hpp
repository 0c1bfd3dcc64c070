// Flat shapes with a radius of 1, around the origin.
#pragma once

#include "15_vertex_buffers/mesh.hpp"
#include "common/glm.hpp"

namespace steps {

// [begin vertex]
struct ShapeVertex {
    glm::vec2 position;
    /// How much of the shape's color it has, from 0 to 1.
    float shade = 1;
};
// [end vertex]

/// A star with five points, as a triangle list.
Mesh uploadStar(const Gpu& gpu);

constexpr std::uint32_t ringSides = 24;
constexpr std::uint32_t ringVertexCount = 2 * (ringSides + 1);

/// A ring, as a triangle strip that needs no indices.
Buffer uploadRing(const Gpu& gpu);

} // namespace steps
