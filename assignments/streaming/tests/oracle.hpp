#pragma once

#include "shared/drawing_judge.hpp"

namespace steps::test {

/// The wall with all its pictures.
[[gnu::weak]] Scene expectedWall(const Shot& shot, std::uint32_t seed, const Picture& actual);

} // namespace steps::test
