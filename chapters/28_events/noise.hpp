#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace steps {

/// It has to equal noiseSide in islands.glsl. The grid then takes 16 KiB, which every GPU allows in a uniform
/// buffer.
constexpr std::size_t noiseSide = 32;

/// A number from 0 to 1 at each corner: top left, top right, bottom left and bottom right.
using NoiseCell = std::array<float, 4>;

/// A square grid of random numbers, row by row, whose opposite edges match. It is the same in every run.
std::vector<NoiseCell> makeNoise();

} // namespace steps
