#include "30_threads/orbits.hpp"

#include "17_uniform_buffers/solids.hpp"

#include <algorithm>
#include <cmath>

namespace steps {

std::vector<ObjectBlock> planetCubes() {
    constexpr int across = 9;
    std::vector<ObjectBlock> cubes;
    for (int index = 0; index < across * across * across; ++index) {
        const glm::vec3 cell{glm::ivec3{index, index / across, index / across / across} % across -
                             across / 2};
        // Only the outer cubes can be seen, so the inner ones are left out.
        if (const float out = glm::length(cell); out > 3.4f && out < 4.5f) {
            const float warmth = 0.5f + 0.5f * std::cos(1.6f * cell.y);
            cubes.push_back(
                {.objectToWorld = placeAt(0.42f * cell, glm::vec3{0.39f}),
                 .color = glm::mix(glm::vec4{0.9f, 0.75f, 0.5f, 1}, {0.9f, 0.3f, 0.08f, 1}, warmth)});
        }
    }
    return cubes;
}

ObjectBlock ringCube(std::uint32_t index, std::uint32_t count, double seconds) {
    constexpr double inner = 2.8;
    constexpr double outer = 6.4;
    constexpr double spread = outer * outer - inner * inner;
    // The cubes lie like the seeds of a sunflower, and are small enough never to touch.
    const double radius = std::sqrt(inner * inner + spread * (index + 0.5) / count);
    const double angle = glm::two_pi<double>() * (0.38196601125 * index + seconds / 60);
    const double size = std::min(0.5 * std::sqrt(glm::pi<double>() * spread / count), 0.5);

    const double wave = std::sin(3 * angle + 2 * radius - seconds);
    const glm::vec3 center{radius * std::cos(angle), 0.3 * wave, radius * std::sin(angle)};
    const auto tumble = static_cast<float>(std::fmod(index + seconds, glm::two_pi<double>()));
    return {
        .objectToWorld = glm::rotate(placeAt(center, glm::vec3{static_cast<float>(size)}), tumble, {1, 2, 3}),
        .color = toVec4(rainbow(0.08 * wave + 0.11 * radius + 0.05)),
    };
}

} // namespace steps
