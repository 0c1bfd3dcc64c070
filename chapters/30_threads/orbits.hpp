// Where the cubes are. Nothing here changes any state, so any number of threads may call it at once.
#pragma once

#include "17_uniform_buffers/blocks.hpp"

#include <vector>

namespace steps {

/// A ball of cubes around the origin.
std::vector<ObjectBlock> planetCubes();

/// One of the `count` cubes that tumble around the planet. They are numbered from the inside out.
ObjectBlock ringCube(std::uint32_t index, std::uint32_t count, double seconds);

} // namespace steps
