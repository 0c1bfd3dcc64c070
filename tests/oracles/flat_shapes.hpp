// The stars and rings of chapters 15 and 16.
#pragma once

#include "common/png.hpp"
#include "oracles/vec.hpp"

#include <optional>

namespace steps::test {

/// In clip space. A positive angle turns it clockwise on the screen.
struct FlatShape {
    Vec center;
    double radius = 1;
    double angle = 0;
};

/// Where a point of the picture is, in a clip space that is a square over its longer side.
Vec toSquareClip(const Picture& picture, double x, double y);

// Each gives the shade at a point, or nothing where the shape is not.
std::optional<double> starShade(const FlatShape& star, Vec point);
std::optional<double> ringShade(const FlatShape& ring, Vec point);

} // namespace steps::test
