#include "41_gpu_driven/scene_view.hpp"
#include "challenge/caster_culler.hpp"
#include "subgroup_sizes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <set>

namespace steps::test {
namespace {

constexpr const char* chapter = "41_gpu_driven";

using Point = glm::dvec3;
/// How far a point lies outside the frustum's worst plane.
using Outside = std::function<double(Point)>;

/// That distance is convex along a line, so a ternary search finds its least value.
double closestApproach(const Outside& outside, Point start, Point shadow) {
    double low = 0;
    double high = 1;
    for (int round = 0; round < 40; ++round) {
        const double third = (high - low) / 3;
        if (outside(start + (low + third) * shadow) < outside(start + (high - third) * shadow)) {
            high -= third;
        } else {
            low += third;
        }
    }
    return outside(start + low * shadow);
}

std::set<std::uint32_t> usedPartOf(const CasterList& list) {
    require(isAtMost("the count", list.count, list.casters.size()));
    std::set<std::uint32_t> used{list.casters.begin(), list.casters.begin() + list.count};
    require(isEqual("the number of different objects in the list", used.size(), list.count));
    return used;
}

void requireRightCasters(const Gpu& gpu, const glm::mat4& worldToClip, const Outside& outside,
                         glm::vec3 shadow) {
    std::mt19937 random{41};
    const auto between = [&](float low, float high) {
        return glm::mix(low, high, static_cast<float>(random() % 10'000) / 10'000);
    };
    std::vector<glm::vec4> spheres(700);
    for (glm::vec4& sphere : spheres) {
        const glm::vec3 nearby{between(-14, 14), between(-14, 14), between(-16, 6)};
        sphere = {nearby - between(-0.2f, 1.2f) * shadow, between(0.3f, 2)};
    }
    // It exactly touches the top of the box, where a careless division would be 0 by 0.
    spheres[0] = {2, 7, -5, 1};
    const std::set<std::uint32_t> kept =
        usedPartOf(CasterCuller{gpu, spheres}.cull(worldToClip, shadow, 700));
    for (std::uint32_t index = 0; index < spheres.size(); ++index) {
        const glm::vec4 sphere = spheres[index];
        const double radii = closestApproach(outside, Point{sphere}, shadow) / sphere.w;
        if (kept.contains(index) ? radii > 1.01 : radii < 0.99) {
            require(false, fmt::format(
                               "With a shadow of ({}, {}, {}), the sphere at ({:.1f}, {:.1f}, {:.1f}) is {}. "
                               "At its best, its center is {:.2f} radii outside the frustum.",
                               shadow.x, shadow.y, shadow.z, sphere.x, sphere.y, sphere.z,
                               kept.contains(index) ? "kept" : "culled", radii));
        }
    }
}

const glm::mat4 boxToClip = glm::orthoRH_ZO(-4.0f, 8.0f, -2.0f, 6.0f, 1.0f, 9.0f);

TEST_CASE("an object is kept if its shadow reaches the frustum", "[sweep]") {
    const auto note = readLesson(chapter, "Frustum culling");
    const FirstPersonCamera camera{.position = {1, 0, 0}, .fieldOfView = 90, .nearPlane = 3, .farPlane = 10};
    const Outside ofPyramid = [](Point p) {
        return std::max({(std::abs(p.x - 1) + p.z) / std::sqrt(2.0), (std::abs(p.y) + p.z) / std::sqrt(2.0),
                         p.z + 3, -10 - p.z});
    };
    const Outside ofBox = [](Point p) {
        return std::max({std::abs(p.x - 2) - 6, std::abs(p.y - 2) - 4, std::abs(p.z + 5) - 4});
    };
    withProfile("discrete", [&](const Gpu& gpu) {
        for (const glm::vec3 shadow : {glm::vec3{0, 0, 0}, {20, -9, 7}, {0, -12, 0}, {-200, -90, -180}}) {
            requireRightCasters(gpu, describeSceneView(camera, {1, 1}).worldToClip, ofPyramid, shadow);
            requireRightCasters(gpu, boxToClip, ofBox, shadow);
        }
    });
}

TEST_CASE("the list holds as many casters as fit, and no more", "[append]") {
    const auto note = readLesson(chapter, "Batches");
    // The 500 with an odd index are in view.
    std::vector<glm::vec4> spheres(1001, {100, 0, 0, 1});
    for (std::size_t index = 1; index < spheres.size(); index += 2) {
        spheres[index] = {0, 0, -5, 1};
    }
    withProfile("discrete", [&](const Gpu& gpu) {
        const CasterCuller culler{gpu, spheres};
        for (const std::uint32_t capacity : {2000U, 500U, 499U, 37U, 1U}) {
            const CasterList list = culler.cull(boxToClip, {0, 0, 0}, capacity);
            require(isEqual(fmt::format("the count of 500 casters, with a capacity of {}", capacity),
                            list.count, std::min(capacity, 500U)));
            require(std::ranges::all_of(usedPartOf(list),
                                        [](auto index) { return index % 2 == 1 && index < 1000; }),
                    "The list holds an object that was not kept.");
        }
    });
}

} // namespace
} // namespace steps::test
