#pragma once

#include "shared/drawing_judge.hpp"

namespace steps::test {

/// Casts a ray for each point, and keeps the nearest face. It has no triangles and no order of drawing.
[[gnu::weak]] Scene expectedCity(const Shot& shot, std::uint32_t seed, const Picture& actual);

} // namespace steps::test
