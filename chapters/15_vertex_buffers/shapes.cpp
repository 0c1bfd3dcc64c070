#include "15_vertex_buffers/shapes.hpp"

#include <cmath>
#include <vector>

namespace steps {
namespace {

/// Counterclockwise on the screen, where y points down.
glm::vec2 onCircle(std::uint32_t step, std::uint32_t stepCount) {
    const float angle = glm::two_pi<float>() * static_cast<float>(step) / static_cast<float>(stepCount);
    return {std::cos(angle), -std::sin(angle)};
}

} // namespace

// [begin star]
Mesh uploadStar(const Gpu& gpu) {
    constexpr std::uint32_t rim = 10;
    constexpr std::uint32_t center = rim;
    std::vector<ShapeVertex> vertices;
    std::vector<std::uint32_t> indices;
    for (std::uint32_t corner = 0; corner < rim; ++corner) {
        const bool isTip = corner % 2 == 0;
        vertices.push_back({
            .position = onCircle(corner, rim) * (isTip ? 1.0f : 0.5f),
            .shade = isTip ? 0.6f : 0.25f,
        });
        indices.insert(indices.end(), {center, corner, (corner + 1) % rim});
    }
    vertices.push_back({.position = {0, 0}, .shade = 1});
    return uploadMesh(gpu, std::as_bytes(std::span{vertices}), indices);
}
// [end star]

// [begin ring]
Buffer uploadRing(const Gpu& gpu) {
    std::vector<ShapeVertex> vertices;
    // The last pair repeats the first, to close the ring.
    for (std::uint32_t side = 0; side <= ringSides; ++side) {
        const glm::vec2 outward = onCircle(side % ringSides, ringSides);
        vertices.push_back({.position = 0.5f * outward, .shade = 1});
        vertices.push_back({.position = outward, .shade = 0.3f});
    }
    return uploadVertices(gpu, std::as_bytes(std::span{vertices}));
}
// [end ring]

} // namespace steps
