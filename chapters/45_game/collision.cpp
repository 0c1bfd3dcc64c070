#include "45_game/collision.hpp"

#include <algorithm>

namespace steps::game {

// [begin push-out]
Vector pushOut(const Sphere& mover, const Sphere& obstacle) {
    const Fixed touching = mover.radius + obstacle.radius;
    if (!isWithin(mover.center, obstacle.center, touching)) {
        return mover.center;
    }
    // If the centers are equal, every direction is as good as any other.
    const Vector away = mover.center == obstacle.center ? Vector{1, 0, 0} : mover.center - obstacle.center;
    // A length is rounded to a whole number, which would distort a short vector. So we enlarge it first.
    return obstacle.center + withLength(scaled(away, 1000, 1), touching);
}
// [end push-out]

// [begin hit-sphere]
std::optional<Fixed> hitSphere(const Ray& ray, const Sphere& sphere) {
    const Fixed along = dot(sphere.center - ray.origin, ray.direction) / one;
    const Vector aside = sphere.center - ray.at(along);
    const Fixed halfChordSquared = sphere.radius * sphere.radius - dot(aside, aside);
    if (halfChordSquared < 0) {
        return std::nullopt;
    }
    const Fixed halfChord = squareRoot(halfChordSquared);
    if (along + halfChord < 0) {
        return std::nullopt; // The whole sphere is behind the origin.
    }
    return std::max<Fixed>(along - halfChord, 0);
}
// [end hit-sphere]

} // namespace steps::game
