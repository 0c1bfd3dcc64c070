// The chapter's scene, made by code.
#pragma once

#include "24_models/first_person_camera.hpp"
#include "41_gpu_driven/scene.hpp"

namespace steps {

/// Object 0 is the ground, and the others are trees, bushes and rocks. One unit is a meter. A larger forest
/// has the same plants in its middle, and more around them.
IndexedScene makeForest(std::uint32_t objectCount);

/// A camera that circles over the middle of the forest, at this time.
FirstPersonCamera flyOverForest(double seconds);

/// A camera high above and behind this one, which shows what this one has in view.
FirstPersonCamera overviewOf(const FirstPersonCamera& camera);

} // namespace steps
