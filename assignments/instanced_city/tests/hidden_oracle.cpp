#include "oracle.hpp"

#include "../program/towns.hpp"

#include <array>

namespace steps::test {
namespace {

/// The points p with dot(normal, p) <= offset are on its inner side.
struct Face {
    Vec normal;
    double offset = 0;
    double shade = 0;
};

/// From the middle of its lot. The first two are the walls that can be seen.
std::array<Face, 9> facesOf(const Building& building) {
    const double x = building.footprint.x / 2.0;
    const double z = building.footprint.y / 2.0;
    // A flat roof still has four faces, so give it a slope that cannot be seen.
    const double rise = std::max<double>(building.roofHeight, 1e-6);
    const double tip = building.height + rise;
    return {{{{1, 0, 0}, x, 0.55},
             {{0, 0, 1}, z, 0.25},
             {{-1, 0, 0}, x},
             {{0, 0, -1}, z},
             {{0, -1, 0}, 0},
             {{rise / x, 1, 0}, tip, 1},
             {{0, 1, rise / z}, tip, 0.7},
             {{-rise / x, 1, 0}, tip, 0.6},
             {{0, 1, -rise / z}, tip, 0.85}}};
}

Vec paintFace(const Building& building, std::size_t face, double shade, Vec point) {
    const double s = 0.5 + (face == 0 ? point.z / building.footprint.y : point.x / building.footprint.x);
    double bay = 0;
    double floor = 0;
    const double across = std::modf(3 * s, &bay);
    const double up = std::modf(building.floors * point.y / building.height, &floor);
    if (face < 2 && across > 0.25 && across < 0.75 && up > 0.25 && up < 0.75) {
        const bool lit = (building.lights & (1u << static_cast<int>(3 * floor + bay))) != 0;
        return lit ? Vec{1, 0.75, 0.3} : Vec{0.02, 0.03, 0.06};
    }
    return shade * Vec{building.color.r, building.color.g, building.color.b};
}

struct Sight {
    /// The higher, the nearer.
    double y = -1;
    Vec light = nightLight;
};

/// All that has one u and v lies on a line along 1, 1, 1. `ground` is where that has a y of 0.
void look(const Building& building, Vec ground, Sight& nearest) {
    const Vec from = ground - Vec{building.lot.x, 0, building.lot.y};
    const std::array faces = facesOf(building);
    double enters = 1e9;
    double leaves = -1e9;
    std::size_t entered = 0;
    for (std::size_t face = 0; face < faces.size(); ++face) {
        const double slope = dot(faces[face].normal, gray(1));
        const double y = (faces[face].offset - dot(faces[face].normal, from)) / slope;
        if (slope < 0) {
            leaves = std::max(leaves, y);
        } else if (y < enters) {
            enters = y;
            entered = face;
        }
    }
    if (enters > leaves && enters > nearest.y) {
        nearest = {.y = enters,
                   .light = paintFace(building, entered, faces.at(entered).shade, from + gray(enters))};
    }
}

} // namespace

Scene expectedCity(const Shot& shot, std::uint32_t seed, const Picture& actual) {
    City city = makeCity(shot.scene, seed);
    const double unit = city.span / static_cast<double>(std::min(shot.width, shot.height));
    const double seconds = secondsAt(static_cast<int>(shot.frames));
    const double centerU = city.center.x + seconds * city.drift.x;
    const double centerV = city.center.y + seconds * city.drift.y;
    // Most of a whole city is far out of view.
    std::erase_if(city.buildings, [&](const Building& building) {
        const double margin = 2 + building.height + building.roofHeight;
        return std::abs(building.lot.x - building.lot.y - centerU) > unit * shot.width / 2 + 2 ||
               std::abs((building.lot.x + building.lot.y) / 2 - centerV) > unit * shot.height / 2 + margin;
    });
    return [=, &actual](double x, double y) {
        // A GPU may round each clipped triangle on its own, so a covered face can show at the frame's edge.
        if (x < 1 || y < 1 || x > shot.width - 1 || y > shot.height - 1) {
            return lightAt(actual, x, y);
        }
        const double u = centerU + unit * (x - shot.width / 2.0);
        const double v = centerV + unit * (y - shot.height / 2.0);
        Sight nearest;
        for (const Building& building : city.buildings) {
            if (std::abs(building.lot.x - building.lot.y - u) < 1) {
                look(building, {v + u / 2, 0, v - u / 2}, nearest);
            }
        }
        return nearest.light;
    };
}

} // namespace steps::test
