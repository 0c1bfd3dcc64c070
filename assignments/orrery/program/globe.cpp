#include "orrery/orrery.hpp"

#include <cmath>

namespace steps {

Mesh uploadGlobe(const Gpu& gpu) {
    // Enough for the outline to be within a tenth of a pixel of a true sphere's, in the tests' pictures.
    constexpr std::uint32_t rings = 32;
    constexpr std::uint32_t slices = 2 * rings;
    constexpr float step = glm::pi<float>() / rings;
    std::vector<glm::vec3> points;
    std::vector<std::uint32_t> indices;
    for (std::uint32_t ring = 0; ring <= rings; ++ring) {
        const float down = step * static_cast<float>(ring);
        for (std::uint32_t slice = 0; slice < slices; ++slice) {
            const float around = step * static_cast<float>(slice);
            points.emplace_back(std::sin(down) * std::sin(around), std::cos(down),
                                std::sin(down) * std::cos(around));
            if (ring < rings) {
                const std::uint32_t left = ring * slices + slice;
                const std::uint32_t right = ring * slices + (slice + 1) % slices;
                indices.insert(indices.end(),
                               {left, left + slices, right, right, left + slices, right + slices});
            }
        }
    }
    return uploadMesh(gpu, std::as_bytes(std::span{points}), indices);
}

} // namespace steps
