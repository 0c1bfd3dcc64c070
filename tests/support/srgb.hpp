// The sRGB curve, for oracles. It shares nothing with common/color.cpp, so a mistake there cannot cancel out.
#pragma once

#include <cmath>
#include <cstdint>

namespace steps::test {

/// The amount of light, from 0 to 1, that a display gives for a stored value from 0 to 255.
inline double lightOf(double stored) {
    const double signal = stored / 255;
    return signal <= 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
}

/// The nearest byte for an amount of light. It searches the decoding curve, and so needs no second formula.
inline std::uint8_t srgbByte(double light) {
    int byte = 0;
    for (int step = 128; step > 0; step /= 2) {
        if (lightOf(byte + step - 0.5) <= light) {
            byte += step;
        }
    }
    return static_cast<std::uint8_t>(byte);
}

} // namespace steps::test
