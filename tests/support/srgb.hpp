// The sRGB curve, for oracles. It shares nothing with common/color.cpp, so a mistake there cannot cancel out.
#pragma once

#include <cmath>
#include <cstdint>

namespace steps::test {

/// The amount of light, from 0 to 1, that a display gives for a stored value from 0 to 255.
double lightOf(double stored);

/// The nearest byte for an amount of light. It searches the decoding curve, and so needs no second formula.
std::uint8_t srgbByte(double light);

} // namespace steps::test
