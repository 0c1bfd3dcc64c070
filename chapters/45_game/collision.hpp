#pragma once

#include "45_game/fixed_point.hpp"

#include <optional>

namespace steps::game {

/// On the ground, with a center whose y is 0, it stands for a circle.
struct Sphere {
    Vector center;
    Fixed radius = 0;
};

struct Ray {
    Vector origin;
    /// It has a length of `one`.
    Vector direction;

    [[nodiscard]] Vector at(Fixed distance) const { return origin + scaled(direction, distance, one); }
};

/// The nearest place for the center of `mover` at which it does not overlap the obstacle. Both are on the
/// ground, and so is the result.
Vector pushOut(const Sphere& mover, const Sphere& obstacle);

/// How far the ray goes before it enters the sphere, or 0 if it starts inside. A miss gives nothing.
std::optional<Fixed> hitSphere(const Ray& ray, const Sphere& sphere);

} // namespace steps::game
