#include "24_models/framing.hpp"

#include <algorithm>

namespace steps {

// [begin fit]
glm::dmat4 fitIntoUnitBall(const Model& model) {
    Bounds scene;
    for (const Part& part : model.parts) {
        const Bounds& own = model.primitives[part.primitive].bounds;
        for (int corner = 0; corner < 8; ++corner) {
            const glm::bvec3 isHigh{corner & 1, corner & 2, corner & 4};
            scene.add(part.toScene * glm::dvec4{glm::mix(own.low, own.high, isHigh), 1});
        }
    }
    // A model may be a single point.
    const double radius = glm::distance(scene.low, scene.high) / 2;
    const glm::dmat4 shrink = glm::scale(glm::dmat4{1}, glm::dvec3{radius > 0 ? 1 / radius : 1});
    return glm::translate(shrink, -scene.center());
}
// [end fit]

// [begin normals]
bool mirrors(const glm::dmat4& matrix) {
    return glm::determinant(glm::dmat3{matrix}) < 0;
}

glm::mat3 normalMatrix(const glm::dmat4& matrix) {
    // This is the inverse transpose times the determinant. Unlike the inverse, it exists if a scale is 0.
    const glm::dmat3 axes{matrix};
    const glm::dmat3 normals{glm::cross(axes[1], axes[2]), glm::cross(axes[2], axes[0]),
                             glm::cross(axes[0], axes[1])};
    const double longest =
        std::max({glm::length(normals[0]), glm::length(normals[1]), glm::length(normals[2])});
    return longest > 0 ? normals / (mirrors(matrix) ? -longest : longest) : normals;
}
// [end normals]

} // namespace steps
