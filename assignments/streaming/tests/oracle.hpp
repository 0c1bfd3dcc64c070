#pragma once

#include "shared/drawing_judge.hpp"

namespace steps::test {

/// The wall with all its pictures.
Scene expectedWall(const Shot& shot, std::uint32_t seed, const Picture& actual);

} // namespace steps::test
