#include "sample.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace steps {
namespace {

using Rgb = std::array<double, 3>;

Rgb sceneAt(double x, double y) {
    constexpr std::array<Rgb, 4> hills{{{120, 150, 205}, {60, 135, 130}, {150, 200, 90}, {225, 120, 70}}};
    for (int hill = hills.size() - 1; hill >= 0; --hill) {
        const double wave = 20 * std::sin(x / (38 + 9 * hill) + 2.2 * hill) + 6 * std::sin(x / 17 + hill);
        if (y > 150 + 40 * hill + wave) {
            return hills[hill];
        }
    }
    const double fromSun = std::hypot(x - 270, y - 85);
    if (fromSun < 42) {
        return {240, 110, 70};
    }
    const bool inRay = fromSun > 56 && fromSun < 84 && std::sin(12 * std::atan2(y - 85, x - 270)) > 0.35;
    return inRay ? Rgb{240, 160, 70} : Rgb{200 + 0.3 * y, 228, 245 - 0.4 * y};
}

} // namespace

Picture paintSample() {
    Picture picture{.width = 400, .height = 320};
    std::mt19937 random{1};
    for (std::uint32_t y = 0; y < picture.height; ++y) {
        for (std::uint32_t x = 0; x < picture.width; ++x) {
            const double grain = static_cast<double>(random() % 25) - 12;
            for (const double channel : sceneAt(x, y)) {
                picture.bytes.push_back(static_cast<std::uint8_t>(std::clamp(channel + grain, 0.0, 255.0)));
            }
            picture.bytes.push_back(255);
        }
    }
    return picture;
}

Picture sideBySide(const Picture& left, const Picture& right) {
    Picture both{.width = 2 * left.width, .height = left.height};
    const std::size_t rowBytes = std::size_t{4} * left.width;
    for (std::size_t y = 0; y < left.height; ++y) {
        for (const Picture* half : {&left, &right}) {
            const std::uint8_t* row = half->bytes.data() + y * rowBytes;
            both.bytes.insert(both.bytes.end(), row, row + rowBytes);
        }
    }
    return both;
}

} // namespace steps
