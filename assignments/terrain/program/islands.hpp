#pragma once

#include "terrain/terrain.hpp"

namespace steps {

/// "island" has everything, and "islet" the same in less detail. Each of the others is about one line of the
/// rubric.
Terrain makeTerrain(const std::string& scene, std::uint32_t seed);

} // namespace steps
