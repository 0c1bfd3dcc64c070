// The matrices that put a model in front of the camera.
#pragma once

#include "24_models/model.hpp"

namespace steps {

/// Moves and scales the scene so that it just fits in a ball of radius 1 around the origin.
glm::dmat4 fitIntoUnitBall(const Model& model);

/// Whether a matrix turns a shape into its mirror image, and so turns the winding around.
bool mirrors(const glm::dmat4& matrix);

/// What a matrix does to normals. Their lengths come out near 1, but not at 1.
glm::mat3 normalMatrix(const glm::dmat4& matrix);

} // namespace steps
