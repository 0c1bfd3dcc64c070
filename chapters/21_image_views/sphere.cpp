#include "21_image_views/sphere.hpp"

#include "17_uniform_buffers/solids.hpp"

#include <cmath>
#include <vector>

namespace steps {

Mesh uploadSphere(const Gpu& gpu) {
    constexpr std::uint32_t rows = 32;
    constexpr std::uint32_t columns = 64;
    std::vector<SolidVertex> vertices;
    std::vector<std::uint32_t> indices;
    for (std::uint32_t row = 0; row <= rows; ++row) {
        for (std::uint32_t column = 0; column <= columns; ++column) {
            const glm::vec2 uv = glm::vec2{column, row} / glm::vec2{columns, rows};
            const float around = glm::two_pi<float>() * (column < columns ? uv.x : 0);
            const float down = glm::pi<float>() * uv.y;
            const glm::vec3 normal{std::sin(down) * std::sin(around), std::cos(down),
                                   std::sin(down) * std::cos(around)};
            const auto here = static_cast<std::uint32_t>(vertices.size());
            const std::uint32_t below = here + columns + 1;
            vertices.push_back({.position = normal / 2.0f, .normal = normal, .uv = uv});
            if (row < rows && column < columns) {
                indices.insert(indices.end(), {here, below, below + 1, here, below + 1, here + 1});
            }
        }
    }
    return uploadMesh(gpu, std::as_bytes(std::span{vertices}), indices);
}

} // namespace steps
