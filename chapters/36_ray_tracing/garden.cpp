#include "36_ray_tracing/garden.hpp"

namespace steps {

glm::mat4 SceneObject::toWorld(double seconds) const {
    const auto angle = static_cast<float>(spin * (1 + seconds));
    return glm::scale(glm::rotate(glm::translate(glm::mat4{1}, center), angle, {0, 1, 0}), scale);
}

std::vector<glm::vec3> cornersOf(Shape shape) {
    std::vector<glm::vec3> corners;
    const glm::mat3 axes{1};
    for (int axis = 0; axis < 3 && shape == Shape::cube; ++axis) {
        for (const float side : {-1.0f, 1.0f}) {
            const glm::vec3 out = side * axes[axis];
            const glm::vec3 right = axes[(axis + 1) % 3];
            const glm::vec3 up = glm::cross(out, right);
            corners.insert(corners.end(), {out - right - up, out + right - up, out + right + up, //
                                           out - right - up, out + right + up, out - right + up});
        }
    }
    for (int face = 0; face < 8 && shape == Shape::gem; ++face) {
        const glm::vec3 x = (face & 1) != 0 ? axes[0] : -axes[0];
        const glm::vec3 y = (face & 2) != 0 ? axes[1] : -axes[1];
        const glm::vec3 z = (face & 4) != 0 ? axes[2] : -axes[2];
        const bool mirrored = glm::dot(glm::cross(x, y), z) < 0;
        corners.insert(corners.end(), {x, mirrored ? z : y, mirrored ? y : z});
    }
    return corners;
}

std::vector<SceneObject> makeGarden() {
    std::vector<SceneObject> objects{
        {Shape::gem, MaterialKind::mirror, {1, 0.8f, 0.45f}, {0, 1.6f, 0}, {1.2f, 1.6f, 1.2f}, 0.4f},
        {Shape::cube, MaterialKind::mirror, {0.75f, 0.85f, 0.85f}, {0, 1.7f, -3.9f}, {4, 1.7f, 0.05f}},
        {Shape::cube, MaterialKind::mirror, {0.75f, 0.85f, 0.85f}, {4.1f, 1.7f, 0}, {0.05f, 1.7f, 3.9f}},
    };
    for (int tile = 0; tile < 16; ++tile) {
        const glm::ivec2 cell{tile % 4, tile / 4};
        objects.push_back({.color = glm::vec3{(cell.x + cell.y) % 2 == 0 ? 0.85f : 0.4f},
                           .center = {2 * cell.x - 3, -0.1f, 2 * cell.y - 3},
                           .scale = {1, 0.1f, 1}});
    }
    for (int pillar = 0; pillar < 7; ++pillar) {
        const float turns = static_cast<float>(pillar) / 7;
        const float angle = glm::two_pi<float>() * turns;
        const glm::vec3 foot{2.7f * std::sin(angle), 0, 2.7f * std::cos(angle)};
        const glm::vec3 color{toVec4(rainbow(turns))};
        objects.push_back({.color = glm::vec3{0.9f},
                           .center = foot + glm::vec3{0, 0.35f, 0},
                           .scale = {0.22f, 0.35f, 0.22f}});
        objects.push_back({Shape::gem,
                           MaterialKind::matte,
                           color,
                           foot + glm::vec3{0, 1.25f, 0},
                           {0.35f, 0.45f, 0.35f},
                           0.5f + turns});
    }
    return objects;
}

} // namespace steps
