#pragma once

#include "frame_budget/town.hpp"

namespace steps {

/// In "whirl", the camera turns so fast that each frame sees other houses.
Town makeTown(const std::string& scene, std::uint32_t seed);

} // namespace steps
