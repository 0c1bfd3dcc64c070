#include "drawing.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "36_ray_tracing";

struct Sheet {
    Vec center;
    Vec half;
    double angle;
    Vec color;
};

constexpr std::array<Sheet, 3> sheets{{{{0, 0, 0}, {2.6, 0, 2}, 0, {0.8, 0.75, 0.6}},
                                       {{-0.5, 0.6, 0.2}, {1.25, 0, 1}, 0.3, {0.1, 0.5, 0.8}},
                                       {{0.5, 1.2, 0}, {1.25, 0, 1}, -0.4, {0.9, 0.25, 0.1}}}};

struct Meeting {
    Vec point;
    Vec color;
};

/// The highest sheet that the ray meets, which is the nearest one for the eye.
std::optional<Meeting> meet(Vec from, Vec along) {
    std::optional<Meeting> highest;
    for (const Sheet& sheet : sheets) {
        const double distance = (sheet.center.y - from.y) / along.y;
        const Vec at = from + distance * along - sheet.center;
        const double u =
            0.5 + (at.x * std::cos(sheet.angle) - at.z * std::sin(sheet.angle)) / sheet.half.x / 2;
        const double v =
            0.5 + (at.x * std::sin(sheet.angle) + at.z * std::cos(sheet.angle)) / sheet.half.z / 2;
        const bool isSolid =
            sheet.center.y == 0 ||
            std::hypot(std::fmod(5 * u, 1) - 0.5, std::fmod(4 * v, 1) - 0.5) > 0.25 + 0.15 * u + 0.05 * v;
        if (distance > 0 && std::min(u, v) >= 0 && std::max(u, v) <= 1 && isSolid) {
            highest = {.point = at + sheet.center, .color = (0.5 + 0.3 * u + 0.2 * v) * sheet.color};
        }
    }
    return highest;
}

Verdict showsSheets(bool shadows) {
    const Run run =
        draw("36_ray_tracing_challenge", {"--size", "96x72", "--shadows", shadows ? "on" : "off"});
    const Scene scene = [&](double x, double y) {
        const Vec along = Vec{(x - 48) / 72, -0.8, -0.6} + (y - 36) / 72 * Vec{0, -0.6, 0.8};
        const std::optional<Meeting> met = meet({0, 4.4, 3}, along);
        if (!met) {
            return Vec{0.05, 0.08, 0.15};
        }
        const bool isDark =
            shadows && meet(met->point + Vec{0, 0.001, 0}, {std::cos(drawnAt), 2, std::sin(drawnAt)});
        return (isDark ? 0.25 : 1) * met->color;
    };
    return matchesScene(run.picture(), scene, shadows ? "36_lace_shadows" : "36_lace");
}

TEST_CASE("the eye sees through the holes, to the nearest solid point", "[.newer][uvAt][findNearest]") {
    const auto note = readLesson(chapter, "Ray queries");
    INFO("With --shadows off. Holes in the wrong places point to uvAt. Missing sheets or holes point to "
         "findNearest.");
    expect(showsSheets(false));
}

TEST_CASE("sunlight falls through the holes", "[.newer][isInShadow]") {
    const auto note = readLesson(chapter, "Ray queries");
    INFO("A point is lit only where the way to the sun passes through a hole in each sheet that it crosses.");
    expect(showsSheets(true));
}

} // namespace
} // namespace steps::test
