#include "oracle.hpp"

#include "../program/towns.hpp"
#include "shared/dragging.hpp"
#include "shared/viewer.hpp"

#include <algorithm>

namespace steps::test {
namespace {

struct Sight {
    Viewer viewer;
    std::vector<Box> boxes;
};

Sight sightOf(const Shot& shot, std::uint32_t seed) {
    const Town town = makeTown(shot.scene, seed);
    Sight sight{.viewer = toViewer(draggedToward(town.camera, shot.drag, shot.frames))};
    sight.viewer.yaw += town.degreesASecond * secondsAt(static_cast<int>(shot.frames));

    // Each side of the view holds the rays through two corners of the picture.
    const Picture size{.width = shot.width, .height = shot.height};
    const auto through = [&](double x, double y) {
        return sight.viewer.rayThrough(size, x * shot.width, y * shot.height).along;
    };
    const std::array inward{
        unit(cross(through(0, 0), through(1, 0))), unit(cross(through(1, 0), through(1, 1))),
        unit(cross(through(1, 1), through(0, 1))), unit(cross(through(0, 1), through(0, 0)))};
    for (const House& house : town.houses) {
        const Box box{.center = toVec(house.center), .size = toVec(house.size), .color = toVec(house.color)};
        const auto reaches = [&](Vec side) {
            return dot(side, box.center - sight.viewer.eye()) >= -length(box.size) / 2;
        };
        if (std::ranges::all_of(inward, reaches)) {
            sight.boxes.push_back(box);
        }
    }
    return sight;
}

} // namespace

Scene expectedTown(const Shot& shot, std::uint32_t seed, const Picture& actual) {
    return [sight = sightOf(shot, seed), &actual](double x, double y) {
        const Ray ray = sight.viewer.rayThrough(actual, x, y);
        const Vec along = unit(ray.along);
        std::vector<Box> near;
        std::ranges::copy_if(sight.boxes, std::back_inserter(near), [&](const Box& box) {
            const Vec off = cross(box.center - ray.from, along);
            return 4 * dot(off, off) <= dot(box.size, box.size);
        });
        return sunlit(hitNearest(ray, near));
    };
}

std::size_t housesInView(const Shot& shot, std::uint32_t seed) {
    return sightOf(shot, seed).boxes.size();
}

} // namespace steps::test
