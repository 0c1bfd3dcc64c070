#include "oracles/rays.hpp"

#include "oracles/scene.hpp"

#include <algorithm>
#include <array>

namespace steps::test {
namespace {

/// By Rodrigues's formula.
Vec turn(Vec vector, Vec axis, double angle) {
    if (angle == 0) {
        return vector;
    }
    const Vec fixed = dot(vector, unit(axis)) * unit(axis);
    return fixed + std::cos(angle) * (vector - fixed) + std::sin(angle) * cross(unit(axis), vector);
}

/// From the camera's own axes to the world's.
Vec toWorld(const Viewer& viewer, Vec vector) {
    const double degree = wholeTurn / 360;
    return turn(turn(vector, {1, 0, 0}, -viewer.pitch * degree), {0, 1, 0}, viewer.yaw * degree);
}

} // namespace

Vec Viewer::eye() const {
    return target + toWorld(*this, {0, 0, distance});
}

Ray Viewer::rayThrough(const Picture& picture, double x, double y) const {
    const double perPixel =
        2 * std::tan(fieldOfView * wholeTurn / 720) / std::min(picture.width, picture.height);
    const Vec aside =
        toWorld(*this, {(x - picture.width / 2.0) * perPixel, (picture.height / 2.0 - y) * perPixel});
    const Vec ahead = toWorld(*this, {0, 0, -1});
    return perspective ? Ray{eye(), ahead + aside} : Ray{eye() + distance * aside, ahead};
}

std::optional<Hit> hitBox(const Ray& ray, const Box& box) {
    const Vec start = ray.from - box.center;
    const Vec passing = cross(start, ray.along);
    if (4 * dot(passing, passing) > dot(box.size, box.size) * dot(ray.along, ray.along)) {
        return std::nullopt; // It misses even the ball around the box.
    }
    const Vec from = turn(start, box.axis, -box.angle);
    const Vec along = turn(ray.along, box.axis, -box.angle);
    double enters = -1e30;
    double leaves = 1e30;
    Vec normal;
    for (const Vec axis : std::array<Vec, 3>{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}) {
        const Vec facing = std::copysign(1.0, -dot(along, axis)) * axis;
        const double speed = std::abs(dot(along, axis));
        const double half = dot(box.size, axis) / 2;
        if (const double depth = (dot(from, facing) - half) / speed; depth > enters) {
            enters = depth;
            normal = facing;
        }
        leaves = std::min(leaves, (dot(from, facing) + half) / speed);
    }
    if (enters > leaves || enters < 0.1) {
        return std::nullopt;
    }
    const Vec place = from + enters * along;
    return Hit{enters, turn(normal, box.axis, box.angle), box.color, 0.5 + place.x / box.size.x,
               0.5 - place.y / box.size.y};
}

std::optional<Hit> hitNearest(const Ray& ray, std::span<const Box> boxes) {
    std::optional<Hit> nearest;
    for (const Box& box : boxes) {
        const std::optional<Hit> hit = hitBox(ray, box);
        if (hit && (!nearest || hit->depth < nearest->depth)) {
            nearest = hit;
        }
    }
    return nearest;
}

Vec sunlit(const std::optional<Hit>& hit) {
    if (!hit) {
        return nightLight;
    }
    const double facing = std::max(dot(hit->normal, unit({-2, 6, 3})), 0.0);
    return hit->color * (gray(0.16) + facing * Vec{0.9, 0.85, 0.75});
}

} // namespace steps::test
