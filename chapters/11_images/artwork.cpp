#include "11_images/artwork.hpp"

#include "common/color.hpp"

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

Color mix(Color from, Color to, float amount) {
    const float t = std::clamp(amount, 0.0f, 1.0f);
    return {std::lerp(from.red, to.red, t), std::lerp(from.green, to.green, t),
            std::lerp(from.blue, to.blue, t)};
}

/// How much of a pixel lies within a shape whose edge is `depth` away, so that edges are smooth.
float coverage(float depth) {
    return 0.5f + depth * artworkSide;
}

/// x and y run from 0 to 1, from the top left.
std::vector<std::byte> paint(Color (*colorAt)(float x, float y)) {
    std::vector<std::byte> pixels;
    for (std::uint32_t row = 0; row < artworkSide; ++row) {
        for (std::uint32_t column = 0; column < artworkSide; ++column) {
            const Color color = colorAt((static_cast<float>(column) + 0.5f) / artworkSide,
                                        (static_cast<float>(row) + 0.5f) / artworkSide);
            for (const float light : {color.red, color.green, color.blue, 1.0f}) {
                pixels.push_back(std::byte{encodeSrgb(light)});
            }
        }
    }
    return pixels;
}

} // namespace

std::vector<std::byte> paintSunset() {
    return paint([](float x, float y) {
        Color color = mix({0.05f, 0.03f, 0.25f}, {1.0f, 0.3f, 0.08f}, y * y * 2.4f);
        color = mix(color, {1.0f, 0.85f, 0.35f}, coverage(0.15f - std::hypot(x - 0.66f, y - 0.46f)));
        color = mix(color, {0.2f, 0.04f, 0.14f}, coverage(y - 0.6f + 0.08f * std::sin(7 * x)));
        return mix(color, {0.03f, 0.01f, 0.06f}, coverage(y - 0.78f - 0.07f * std::sin(5 * x + 1)));
    });
}

std::vector<std::byte> paintArcs() {
    return paint([](float x, float y) {
        const float offArc =
            std::min(std::abs(std::hypot(x, y) - 0.5f), std::abs(std::hypot(1 - x, 1 - y) - 0.5f));
        return mix({0.005f, 0.03f, 0.05f}, {0.02f, 0.35f, 0.4f}, coverage(0.09f - offArc));
    });
}

} // namespace steps
