#include "42_mesh_shaders/knots.hpp"

#include <cmath>
#include <numbers>

namespace steps {
namespace {

constexpr std::uint32_t knotRings = 240;
constexpr std::uint32_t knotSides = 40;
constexpr float tubeRadius = 0.7f;

/// The middle of the tube. It is back at its start after an angle of 2π.
glm::vec3 trefoil(float angle) {
    const float distance = 2 + std::cos(3 * angle);
    return {distance * std::sin(2 * angle), distance * std::cos(2 * angle), std::sin(3 * angle)};
}

} // namespace

LodGeometry makeKnot() {
    constexpr float turn = 2 * std::numbers::pi_v<float>;
    const auto indexOf = [](std::uint32_t ring, std::uint32_t side) {
        return ring % knotRings * knotSides + side % knotSides;
    };
    LodGeometry knot;
    for (std::uint32_t ring = 0; ring < knotRings; ++ring) {
        const float along = turn * static_cast<float>(ring) / knotRings;
        const glm::vec3 forward = glm::normalize(trefoil(along + 0.01f) - trefoil(along - 0.01f));
        const glm::vec3 right = glm::normalize(glm::cross(forward, glm::vec3{0, 0, 1}));
        const glm::vec3 up = glm::cross(forward, right);
        for (std::uint32_t side = 0; side < knotSides; ++side) {
            const float around = turn * static_cast<float>(side) / knotSides;
            const glm::vec3 normal = std::cos(around) * right + std::sin(around) * up;
            knot.vertices.push_back({.position = trefoil(along) + tubeRadius * normal, .normal = normal});
            knot.indices.insert(knot.indices.end(), {indexOf(ring, side), indexOf(ring, side + 1),
                                                     indexOf(ring + 1, side), indexOf(ring + 1, side),
                                                     indexOf(ring, side + 1), indexOf(ring + 1, side + 1)});
        }
    }
    return knot;
}

MeshletScene makeKnots(std::uint32_t count) {
    const LodGeometry knot = makeKnot();
    MeshletScene scene{.mesh = buildMeshlets(knot.vertices, knot.indices)};
    for (std::uint32_t index = 0; index < count; ++index) {
        // The seeds of a sunflower lie like this, evenly spread.
        const float angle = 2.39996f * static_cast<float>(index);
        const float distance = 9 * std::sqrt(static_cast<float>(index));
        scene.objects.push_back({.position = distance * glm::vec3{std::sin(angle), 0, std::cos(angle)},
                                 .rotation = {std::cos(1 - angle), -std::sin(1 - angle)}});
    }
    return scene;
}

} // namespace steps
