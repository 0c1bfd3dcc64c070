#include "oracle.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace steps::test {
namespace {

/// One channel. Reading outside it gives the nearest pixel inside.
struct Plane {
    int width = 0;
    int height = 0;
    std::vector<double> values;

    [[nodiscard]] double at(int x, int y) const {
        return values[std::clamp(y, 0, height - 1) * width + std::clamp(x, 0, width - 1)];
    }
};

Plane makePlane(int width, int height, const auto& valueAt) {
    Plane plane{.width = width, .height = height};
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            plane.values.push_back(valueAt(x, y));
        }
    }
    return plane;
}

/// Along one axis. Rows and then columns give the brief's sum by another way than the solution takes.
Plane blurAlong(const Plane& plane, int radius, int stepX, int stepY) {
    return makePlane(plane.width, plane.height, [&](int x, int y) {
        double sum = 0;
        for (int offset = -radius; offset <= radius; ++offset) {
            sum += (radius + 1 - std::abs(offset)) * plane.at(x + offset * stepX, y + offset * stepY);
        }
        return sum / ((radius + 1) * (radius + 1));
    });
}

double edgeStrength(const Plane& luma, int x, int y) {
    const auto column = [&](int at) { return luma.at(at, y - 1) + 2 * luma.at(at, y) + luma.at(at, y + 1); };
    const auto row = [&](int at) { return luma.at(x - 1, at) + 2 * luma.at(x, at) + luma.at(x + 1, at); };
    return std::hypot(column(x + 1) - column(x - 1), row(y + 1) - row(y - 1)) / 4;
}

} // namespace

Picture expectedOutput(const FilterCase& input) {
    const Picture source = makeInput(input);
    const auto width = static_cast<int>(input.width);
    const auto height = static_cast<int>(input.height);
    std::array<Plane, 3> blurred;
    for (int channel = 0; channel < 3; ++channel) {
        const Plane plane = makePlane(
            width, height, [&](int x, int y) { return source.bytes[4 * (y * width + x) + channel] / 255.0; });
        blurred[channel] = blurAlong(blurAlong(plane, input.radius, 1, 0), input.radius, 0, 1);
    }
    const Plane luma = makePlane(width, height, [&](int x, int y) {
        return 0.2126 * blurred[0].at(x, y) + 0.7152 * blurred[1].at(x, y) + 0.0722 * blurred[2].at(x, y);
    });

    Picture target{.width = input.width, .height = input.height};
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            const double ink = std::min(1.0, input.gain * edgeStrength(luma, x, y));
            for (const Plane& plane : blurred) {
                target.bytes.push_back(
                    static_cast<std::uint8_t>(std::lround(255 * plane.at(x, y) * (1 - ink))));
            }
            target.bytes.push_back(255);
        }
    }
    return target;
}

} // namespace steps::test
