#pragma once

#include <cstdint>

namespace steps {

/// Amounts of light from 0 to 1, so 0.5 is half as much light as 1. This is "linear" color.
struct Color {
    float red = 0;
    float green = 0;
    float blue = 0;
};

/// The background of most chapters.
constexpr Color night{.red = 0.01f, .green = 0.012f, .blue = 0.03f};

/// A hue from the color wheel. Whole turns give the same color.
Color rainbow(double turns);

/// The byte that an sRGB image stores for an amount of light: 0.5 gives 188.
std::uint8_t encodeSrgb(float light);
/// The amount of light that such a byte stands for.
float decodeSrgb(std::uint8_t byte);

} // namespace steps
