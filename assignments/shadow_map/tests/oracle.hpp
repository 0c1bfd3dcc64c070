#pragma once

#include "shared/drawing_judge.hpp"

namespace steps::test {

/// Casts a ray for each pixel, and some for each texel of the shadow map. A texel that a GPU may fill either
/// way may count either way.
[[gnu::weak]] Scene expectedYard(const Shot& shot, std::uint32_t seed, const Picture& actual);

} // namespace steps::test
