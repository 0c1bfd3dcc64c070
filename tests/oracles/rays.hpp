// The chapters project corners with matrices. These go the other way, from a pixel out into the world.
#pragma once

#include "common/png.hpp"
#include "oracles/vec.hpp"

#include <optional>
#include <span>

namespace steps::test {

struct Ray {
    Vec from;
    /// One step along it is one unit farther in front of the camera.
    Vec along;
};

/// An orbit camera. Angles are in degrees.
struct Viewer {
    Vec target;
    double yaw = 0;
    double pitch = 0;
    double distance = 5;
    double fieldOfView = 45;
    bool perspective = true;

    [[nodiscard]] Vec eye() const;
    [[nodiscard]] Ray rayThrough(const Picture& picture, double x, double y) const;
};

/// One whose size has a z of 0 is a square.
struct Box {
    Vec center;
    Vec size;
    Vec color = gray(1);
    /// In radians, counterclockwise as seen from where the axis points to.
    double angle = 0;
    Vec axis{0, 0, 1};
};

struct Hit {
    double depth = 0;
    Vec normal;
    Vec color;
    /// As on the box's +z face, from 0, 0 at the top left to 1, 1.
    double u = 0;
    double v = 0;
};

/// Where the ray enters the box, if that is past the near plane at 0.1.
std::optional<Hit> hitBox(const Ray& ray, const Box& box);
std::optional<Hit> hitNearest(const Ray& ray, std::span<const Box> boxes);

/// What a hit looks like under the course's sun, or else the night.
Vec sunlit(const std::optional<Hit>& hit);

} // namespace steps::test
