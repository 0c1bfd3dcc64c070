// Geometry in whole numbers, which gives the same results with every compiler and on every machine.
#pragma once

#include <cstdint>

namespace steps::game {

// [begin units]
/// It has 64 bits, so that a product of two lengths always fits.
using Fixed = std::int64_t;

/// Lengths are in millimeters.
constexpr Fixed meter = 1000;
/// Angles are in hundredths of a degree.
constexpr Fixed degree = 100;
/// A sine of 1, and the length of a direction.
constexpr Fixed one = 100'000;

struct Vector {
    Fixed x = 0;
    Fixed y = 0;
    Fixed z = 0;

    bool operator==(const Vector&) const = default;
};
// [end units]

constexpr Vector operator+(Vector a, Vector b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

constexpr Vector operator-(Vector a, Vector b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

constexpr Fixed dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/// Multiplies by a fraction. Like every division of integers, it rounds toward zero.
constexpr Vector scaled(Vector v, Fixed numerator, Fixed denominator) {
    return {v.x * numerator / denominator, v.y * numerator / denominator, v.z * numerator / denominator};
}

constexpr bool isWithin(Vector a, Vector b, Fixed distance) {
    const Vector between = a - b;
    return dot(between, between) < distance * distance;
}

/// Rounded down. Negative numbers have none.
Fixed squareRoot(Fixed value);

/// The same direction with another length. A zero vector stays zero.
Vector withLength(Vector v, Fixed length);

/// From -one to one, for any angle. It is within 0.002 of the true sine.
Fixed sine(Fixed angle);

/// What FirstPersonCamera::forward() gives for these angles, with a length of `one`.
Vector directionOf(Fixed yaw, Fixed pitch = 0);

} // namespace steps::game
