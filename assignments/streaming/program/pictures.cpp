#include "pictures.hpp"

#include "common/color.hpp"
#include "shared/dice.hpp"

#include <cmath>

namespace steps {
namespace {

Picture paintRings(std::uint32_t cell, Dice& dice) {
    Picture picture{.width = cell - dice.roll(2, 9), .height = cell - dice.roll(2, 9)};
    const auto side = static_cast<float>(cell);
    const float centerX = dice.between(0, side);
    const float centerY = dice.between(0, side);
    const float hue = dice.between(0, 1);
    for (std::uint32_t y = 0; y < picture.height; ++y) {
        for (std::uint32_t x = 0; x < picture.width; ++x) {
            const float ring =
                8 * std::hypot(static_cast<float>(x) - centerX, static_cast<float>(y) - centerY) / side;
            const Color color = rainbow(hue + 0.04f * std::floor(ring));
            for (const float light : {color.red, color.green, color.blue}) {
                picture.bytes.push_back(encodeSrgb(light * (0.3f + 0.7f * std::fmod(ring, 1.0f))));
            }
            picture.bytes.push_back(255);
        }
    }
    return picture;
}

} // namespace

Wall makeWall(const std::string& scene, std::uint32_t seed) {
    Dice dice{seed};
    Wall wall{.cell = scene == "large" ? 180u : 30u};
    while (wall.pictures.size() < (scene == "large" ? 12u : 8u)) {
        wall.pictures.push_back(paintRings(wall.cell, dice));
    }
    return wall;
}

} // namespace steps
