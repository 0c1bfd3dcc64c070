// The courtyard of chapters 25 and 43, computed on the CPU.
#pragma once

#include "drawing.hpp"
#include "oracles/rays.hpp"

namespace steps::test {

/// Each pixel's ray finds its surface, and every lamp is then tried on that. There is no G-buffer here.
inline Verdict showsCourtyard(const Run& run, const std::string& name, int lampCount = 96,
                              double distance = 12) {
    const Viewer viewer{.target = {0, -0.7, 0}, .yaw = 28, .pitch = 36, .distance = distance};
    std::vector<Box> stones{{{0, -0.1, 0}, {11, 0.2, 11}, gray(0.5)}};
    for (int index = 0; index < 25; ++index) {
        const int row = index / 5;
        const double height = 0.5 + 0.3 * (index * 7 % 4);
        stones.push_back({{2.0 * (index % 5) - 4, height / 2, 2.0 * row - 4}, {0.6, height, 0.6}, gray(0.8)});
    }
    std::vector<Box> lamps(lampCount);
    for (int index = 0; index < lampCount; ++index) {
        const double angle = wholeTurn * (0.381966 * index + (index % 2 == 0 ? drawnAt : -drawnAt) / 40);
        const double out = 0.9 + 4.2 * std::sqrt(std::fmod(0.754878 * index, 1));
        lamps[index] = {{out * std::cos(angle), 0.25 + 0.15 * (index % 3), out * std::sin(angle)},
                        gray(0.06),
                        hue(0.13 * index)};
    }

    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(run.picture(), x, y);
        const std::optional<Hit> stone = hitNearest(ray, stones);
        const std::optional<Hit> bulb = hitNearest(ray, lamps);
        const bool isBulb = bulb && (!stone || bulb->depth < stone->depth);
        Vec light = nightLight;
        if (const std::optional<Hit> hit = isBulb ? bulb : stone) {
            light = (isBulb ? 6 : hit->color.x < 0.6 ? 0.02 : 0.03) * hit->color;
            for (const Box& lamp : lamps) {
                const Vec toLamp = lamp.center - (ray.from + hit->depth * ray.along);
                if (const double nearness = 1 - length(toLamp) / 1.3; nearness > 0) {
                    const double facing = std::max(dot(hit->normal, unit(toLamp)), 0.0);
                    light = light + 2.5 * facing * nearness * nearness * (hit->color * lamp.color);
                }
            }
        }
        return Vec{1 - std::exp(-light.x), 1 - std::exp(-light.y), 1 - std::exp(-light.z)};
    };
    return matchesScene(run.picture(), scene, name, {.channel = 2});
}

} // namespace steps::test
