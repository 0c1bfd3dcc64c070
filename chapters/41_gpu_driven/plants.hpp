// The meshes and textures of the things in the forest.
#pragma once

#include "41_gpu_driven/scene.hpp"

namespace steps {

enum class Plant : std::uint32_t { fir, oak, poplar, bush, rock };
constexpr std::uint32_t plantCount = 5;

/// Its levels of detail. It stands on the origin, and reaches a little below it.
std::vector<LodGeometry> makePlant(Plant plant);

/// A texture for any plant: bark in the first quarter of the rows, and then leaves that get lighter upward.
Picture paintPlant(glm::vec3 leaves, glm::vec3 bark);

/// A texture that repeats without a seam.
Picture paintGrass();

/// A number from 0 to 1 that looks random, and is the same on every machine.
float hashToUnit(std::uint32_t index, std::uint32_t salt);

} // namespace steps
