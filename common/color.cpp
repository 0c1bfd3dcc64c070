#include "common/color.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace steps {

Color rainbow(double turns) {
    const auto wave = [turns](double peak) {
        const double height = 0.5 + 0.5 * std::cos(2 * std::numbers::pi * (turns - peak));
        return static_cast<float>(height * height);
    };
    return {.red = wave(0), .green = wave(1.0 / 3), .blue = wave(2.0 / 3)};
}

std::uint8_t encodeSrgb(float light) {
    const float x = std::clamp(light, 0.0f, 1.0f);
    const float encoded = x <= 0.0031308f ? 12.92f * x : 1.055f * std::pow(x, 1 / 2.4f) - 0.055f;
    return static_cast<std::uint8_t>(std::lround(255 * encoded));
}

float decodeSrgb(std::uint8_t byte) {
    const float x = static_cast<float>(byte) / 255;
    return x <= 0.04045f ? x / 12.92f : std::pow((x + 0.055f) / 1.055f, 2.4f);
}

} // namespace steps
