#pragma once

#include "shared/drawing_judge.hpp"

namespace steps::test {

/// Walks each ray across the grid, and filters a mip chain of its own.
[[gnu::weak]] Scene expectedTerrain(const Shot& shot, std::uint32_t seed, const Picture& actual);

} // namespace steps::test
