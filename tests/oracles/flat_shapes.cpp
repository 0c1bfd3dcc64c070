#include "oracles/flat_shapes.hpp"

#include <algorithm>

namespace steps::test {
namespace {

/// A point as the sum of two neighboring spokes of a wheel, each times a share.
struct Wedge {
    int spoke = 0;
    double ofFirst = 0;
    double ofSecond = 0;
};

std::optional<Wedge> wedgeOf(const FlatShape& shape, Vec point, int spokes) {
    const Vec offset = point - shape.center;
    if (dot(offset, offset) > shape.radius * shape.radius) {
        return std::nullopt;
    }
    const double width = wholeTurn / spokes;
    const double wedges = (std::atan2(offset.y, offset.x) - shape.angle) / width;
    const double within = (wedges - std::floor(wedges)) * width;
    // By the law of sines.
    const double scale = length(offset) / shape.radius / std::sin(width);
    return Wedge{static_cast<int>(std::floor(wedges)), scale * std::sin(width - within),
                 scale * std::sin(within)};
}

} // namespace

Vec toSquareClip(const Picture& picture, double x, double y) {
    const double side = std::max(picture.width, picture.height);
    return {2 * (x + std::floor((side - picture.width) / 2)) / side - 1,
            2 * (y + std::floor((side - picture.height) / 2)) / side - 1};
}

std::optional<double> starShade(const FlatShape& star, Vec point) {
    const std::optional<Wedge> wedge = wedgeOf(star, point, 10);
    if (!wedge) {
        return std::nullopt;
    }
    // Tips are on the even spokes, and the notches halfway out along the odd ones.
    const bool tipFirst = wedge->spoke % 2 == 0;
    const double tip = tipFirst ? wedge->ofFirst : wedge->ofSecond;
    const double notch = 2 * (tipFirst ? wedge->ofSecond : wedge->ofFirst);
    const double center = 1 - tip - notch;
    return center < 0 ? std::nullopt : std::optional{center + 0.6 * tip + 0.25 * notch};
}

std::optional<double> ringShade(const FlatShape& ring, Vec point) {
    const std::optional<Wedge> wedge = wedgeOf(ring, point, 24);
    const double outward = wedge ? 2 * (wedge->ofFirst + wedge->ofSecond) - 1 : -1;
    return outward < 0 || outward > 1 ? std::nullopt : std::optional{1 - 0.7 * outward};
}

} // namespace steps::test
