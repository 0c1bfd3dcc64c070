#pragma once

#include "shared/drawing_judge.hpp"

namespace steps::test {

/// Casts rays at the houses. It has no matrices.
[[gnu::weak]] Scene expectedTown(const Shot& shot, std::uint32_t seed, const Picture& actual);

/// How many may be in view in the shot's last frame, as the brief defines it.
[[gnu::weak]] std::size_t housesInView(const Shot& shot, std::uint32_t seed);

} // namespace steps::test
