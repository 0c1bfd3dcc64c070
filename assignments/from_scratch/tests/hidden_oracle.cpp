#include "oracle.hpp"

#include "oracles/sampling.hpp"

#include <algorithm>
#include <array>

namespace steps::test {
namespace {

/// In the world, with positions measured from the eye.
struct Triangle {
    std::array<SceneVertex, 3> corners;
    std::size_t texture = 0;
    /// For each corner, the normal of the plane through the eye and the opposite edge.
    std::array<Vec, 3> planes;
};

std::vector<Triangle> trianglesOf(const SceneFile& file, std::uint32_t frame) {
    std::vector<Triangle> triangles;
    for (const SceneObject& object : file.objects) {
        const double angle = (object.angle + object.spin * frame) * wholeTurn / 360;
        const auto turn = [&](Vec p) {
            return Vec{p.x * std::cos(angle) + p.z * std::sin(angle), p.y,
                       p.z * std::cos(angle) - p.x * std::sin(angle)};
        };
        for (std::size_t first = 0; first < file.indices.size(); first += 3) {
            Triangle triangle{.texture = object.texture};
            for (std::size_t corner = 0; corner < 3; ++corner) {
                SceneVertex& vertex = triangle.corners[corner] = file.vertices[file.indices[first + corner]];
                vertex.position = object.position + object.scale * turn(vertex.position) - file.eye;
                vertex.normal = turn(vertex.normal);
            }
            for (std::size_t corner = 0; corner < 3; ++corner) {
                triangle.planes[corner] = cross(triangle.corners[(corner + 2) % 3].position,
                                                triangle.corners[(corner + 1) % 3].position);
            }
            // A program need not cull, and at an outline a back face may then win the depth test.
            const double side = dot(triangle.planes[0], triangle.corners[0].position) > 0 ? 1 : -1;
            for (Vec& plane : triangle.planes) {
                plane = side * plane;
            }
            triangles.push_back(triangle);
        }
    }
    return triangles;
}

struct Surface {
    double distance = 0;
    Vec color;
};

/// Where surfaces are too close for a depth buffer to tell apart, any of them is right. `seen` decides.
Vec colorOfNearest(const std::vector<Surface>& surfaces, Vec seen) {
    constexpr double tie = 0.01;
    const Surface nearest = std::ranges::min(surfaces, {}, &Surface::distance);
    Vec low = nearest.color;
    Vec high = nearest.color;
    for (const auto& [distance, color] : surfaces) {
        if (distance < nearest.distance + tie) {
            low = {std::min(low.x, color.x), std::min(low.y, color.y), std::min(low.z, color.z)};
            high = {std::max(high.x, color.x), std::max(high.y, color.y), std::max(high.z, color.z)};
        }
    }
    return {std::clamp(seen.x, low.x, high.x), std::clamp(seen.y, low.y, high.y),
            std::clamp(seen.z, low.z, high.z)};
}

} // namespace

Scene expectedScene(const SceneFile& file, std::uint32_t frame, const Picture& actual) {
    const double width = actual.width;
    const double height = actual.height;
    const Vec forward = unit(file.target - file.eye);
    const Vec right = unit(cross(forward, {0, 1, 0}));
    const double perPixel = 2 * std::tan(file.fieldOfView * wholeTurn / 720) / height;
    return [=, &actual, triangles = trianglesOf(file, frame)](double x, double y) {
        const Vec ray = forward + perPixel * (x - width / 2) * right +
                        perPixel * (height / 2 - y) * cross(right, forward);
        std::vector<Surface> surfaces;
        for (const Triangle& triangle : triangles) {
            const std::array weights{dot(ray, triangle.planes[0]), dot(ray, triangle.planes[1]),
                                     dot(ray, triangle.planes[2])};
            if (weights[0] < 0 || weights[1] < 0 || weights[2] < 0) {
                continue;
            }
            SceneVertex hit;
            for (std::size_t corner = 0; corner < 3; ++corner) {
                const double share = weights[corner] / (weights[0] + weights[1] + weights[2]);
                const SceneVertex& vertex = triangle.corners[corner];
                hit = {hit.position + share * vertex.position, hit.normal + share * vertex.normal,
                       hit.u + share * vertex.u, hit.v + share * vertex.v};
            }
            const double light =
                file.ambient + (1 - file.ambient) * std::max(0.0, dot(unit(hit.normal), file.sun));
            const Texel texel = sample(file.textures[triangle.texture], hit.u, hit.v,
                                       {.linear = true, .outside = Outside::repeat});
            surfaces.push_back({.distance = length(hit.position), .color = light * texel.light});
        }
        return surfaces.empty() ? file.background : colorOfNearest(surfaces, lightAt(actual, x, y));
    };
}

} // namespace steps::test
