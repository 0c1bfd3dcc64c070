#pragma once

#include "shared/drawing_judge.hpp"

namespace steps::test {

/// Casts rays at true spheres. It has no matrices.
[[gnu::weak]] Scene expectedOrrery(const Shot& shot, std::uint32_t seed, const Picture& actual);

} // namespace steps::test
