// The matrices that place a model in the world, and that transform its normals.
#pragma once

#include "24_models/model.hpp"

namespace steps {

/// Moves and scales the scene so that it just fits in a ball of radius 1 around the origin.
glm::dmat4 fitIntoUnitBall(const Model& model);

/// Whether a matrix turns a shape into its mirror image, which reverses the winding of its triangles.
bool mirrors(const glm::dmat4& matrix);

/// The matrix that transforms normals as `matrix` transforms positions. Normalize its results.
glm::mat3 normalMatrix(const glm::dmat4& matrix);

} // namespace steps
