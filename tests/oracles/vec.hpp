#pragma once

#include <cmath>
#include <numbers>

namespace steps::test {

constexpr double wholeTurn = 2 * std::numbers::pi;

/// A place, a direction, or amounts of red, green and blue light.
struct Vec {
    double x = 0;
    double y = 0;
    double z = 0;

    friend Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend Vec operator-(Vec a, Vec b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend Vec operator*(Vec a, Vec b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
    friend Vec operator*(double factor, Vec a) { return {factor * a.x, factor * a.y, factor * a.z}; }
};

inline Vec gray(double light) {
    return {light, light, light};
}

inline Vec mix(Vec from, Vec to, double share) {
    return from + share * (to - from);
}

inline double dot(Vec a, Vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Vec cross(Vec a, Vec b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline double length(Vec a) {
    return std::sqrt(dot(a, a));
}

inline Vec unit(Vec a) {
    return 1 / length(a) * a;
}

} // namespace steps::test
