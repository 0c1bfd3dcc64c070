// The tower of chapters 31 and 44, traced with rays on the CPU.
#pragma once

#include "31_descriptor_strategies/blocks.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "oracles/sampling.hpp"

namespace steps::test {

/// `pictureFor` gives the number of each block's tile.
inline Verdict showsTower(
    const Picture& picture, int blocks = 96,
    const std::function<int(int)>& pictureFor = [](int block) { return block % 40; }) {
    const Viewer viewer{.target = {0, 1.8, 0}, .yaw = -28, .pitch = 26, .distance = 14.5};
    constexpr double side = 15.0 / 16;
    std::vector<Box> boxes;
    std::vector<Picture> tiles;
    for (int index = 0; index < blocks; ++index) {
        const int ring = index / 16;
        const double angle = wholeTurn * (index % 16 + ring / 2.0) / 16;
        // Its color is its number, so that a hit tells which block it is.
        boxes.push_back({{3 * std::sin(angle), (ring + 0.5) * side, 3 * std::cos(angle)},
                         gray(side),
                         gray(index),
                         angle,
                         {0, 1, 0}});
        tiles.push_back(paintTile(pictureFor(index)));
    }
    const Box floor{{0, -0.2, 0}, {8, 0.4, 8}, {0.12, 0.12, 0.14}};

    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(picture, x, y);
        std::optional<Hit> hit = hitNearest(ray, boxes);
        if (!hit) {
            return sunlit(hitBox(ray, floor));
        }
        const auto index = static_cast<std::size_t>(hit->color.x);
        const Box& box = boxes[index];
        // A tile looks the same however it is turned or mirrored, so any two edges of the face will do.
        const Vec across =
            std::abs(hit->normal.y) > 0.5 ? Vec{std::sin(box.angle), 0, std::cos(box.angle)} : Vec{0, 1, 0};
        const Vec place = 1 / side * (ray.from + hit->depth * ray.along - box.center);
        hit->color =
            sample(tiles[index], 0.5 + dot(place, across), 0.5 + dot(place, cross(hit->normal, across)), {})
                .light;
        return sunlit(hit);
    };
    return matchesScene(picture, scene, "31_tower");
}

} // namespace steps::test
