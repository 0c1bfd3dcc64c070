#include "41_gpu_driven/plants.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

namespace steps {
namespace {

/// Half of a silhouette, from the bottom up. Each point has a radius in x and a height in y.
using Outline = std::vector<glm::vec2>;

struct PlantShape {
    Outline crown;
    std::uint32_t sides = 0;
    /// How far the crown's vertices are moved in and out, as a part of their radius.
    float roughness = 0;
    /// The radius and the height. A radius of 0 means no trunk.
    glm::vec2 trunk{0};
};

Outline ovalOutline(float radius, float bottom, float top, std::uint32_t rings) {
    Outline outline;
    for (std::uint32_t ring = 0; ring <= rings; ++ring) {
        const float angle = glm::pi<float>() * static_cast<float>(ring) / static_cast<float>(rings);
        outline.emplace_back(radius * std::sin(angle), glm::mix(bottom, top, (1 - std::cos(angle)) / 2));
    }
    return outline;
}

Outline firOutline(std::uint32_t tiers) {
    Outline outline{{0, 1.9f}};
    for (std::uint32_t tier = 0; tier < tiers; ++tier) {
        const float up = static_cast<float>(tier) / static_cast<float>(tiers);
        if (tier > 0) {
            outline.emplace_back(1.2f * (1 - up), 1.7f + 8.5f * up);
        }
        outline.emplace_back((tiers == 1 ? 1.9f : 2.2f) * (1 - up), 1.4f + 8.5f * up);
    }
    outline.emplace_back(0, 10.2f);
    return outline;
}

PlantShape shapeOf(Plant plant, std::uint32_t level) {
    const std::uint32_t sides = std::array{16U, 9U, 6U, 4U}[level];
    const std::uint32_t rings = std::array{10U, 6U, 4U, 3U}[level];
    switch (plant) {
    case Plant::fir:
        return {firOutline(std::array{7U, 7U, 3U, 1U}[level]), sides, 0.16f, {0.22f, 2.2f}};
    case Plant::oak:
        return {ovalOutline(2.5f, 2.4f, 7.4f, rings), sides, 0.15f, {0.28f, 3.2f}};
    case Plant::poplar:
        return {ovalOutline(1.4f, 2, 10, rings), sides, 0.16f, {0.16f, 3}};
    case Plant::bush:
        return {ovalOutline(1.1f, -0.4f, 1.3f, rings), sides, 0.2f};
    default:
        return {ovalOutline(0.9f, -0.5f, 0.7f, rings), sides, 0.25f};
    }
}

/// Rotates an outline about the y axis, and appends that surface. `rows` is the range of v in the texture.
void addRevolved(LodGeometry& geometry, const Outline& outline, std::uint32_t sides, float roughness,
                 glm::vec2 rows) {
    const auto first = static_cast<std::uint32_t>(geometry.vertices.size());
    const auto [lowest, highest] = std::ranges::minmax(outline, {}, [](glm::vec2 point) { return point.y; });
    for (std::uint32_t ring = 0; ring < outline.size(); ++ring) {
        const glm::vec2 point = outline[ring];
        const glm::vec2 along =
            outline[std::min<std::size_t>(ring + 1, outline.size() - 1)] - outline[std::max(ring, 1U) - 1];
        const float v = glm::mix(rows.x, rows.y, (point.y - lowest.y) / (highest.y - lowest.y));
        // The first vertex of a ring comes again at its end, with another u.
        for (std::uint32_t side = 0; side <= sides; ++side) {
            const auto random = [&](std::uint32_t salt) {
                return roughness * (2 * hashToUnit(ring * sides + side % sides, salt) - 1);
            };
            const float angle =
                glm::two_pi<float>() * static_cast<float>(side % sides) / static_cast<float>(sides);
            const glm::vec3 out{std::cos(angle), 0, -std::sin(angle)};
            const glm::vec3 normal = glm::normalize(along.y * out + glm::vec3{0, -along.x, 0});
            geometry.vertices.push_back({
                .position =
                    point.x * (1 + random(1)) * out + glm::vec3{0, point.y + point.x * random(2) / 2, 0},
                .normal = glm::normalize(normal + 2.0f * glm::vec3{random(3), random(4), random(5)}),
                .uv = {2 * static_cast<float>(side) / static_cast<float>(sides), v},
            });
        }
    }
    // A ring with no radius is a single point, where one triangle of each pair would have no area.
    constexpr float noRadius = 1e-4f;
    for (std::uint32_t ring = 0; ring + 1 < outline.size(); ++ring) {
        for (std::uint32_t side = 0; side < sides; ++side) {
            const std::uint32_t below = first + ring * (sides + 1) + side;
            const std::uint32_t above = below + sides + 1;
            if (outline[ring].x > noRadius) {
                geometry.indices.insert(geometry.indices.end(), {below, below + 1, above});
            }
            if (outline[ring + 1].x > noRadius) {
                geometry.indices.insert(geometry.indices.end(), {above, below + 1, above + 1});
            }
        }
    }
}

float distanceToOutline(glm::vec2 point, const Outline& outline) {
    float nearest = std::numeric_limits<float>::max();
    for (std::size_t end = 1; end < outline.size(); ++end) {
        const glm::vec2 start = outline[end - 1];
        const glm::vec2 along = outline[end] - start;
        const float t = std::clamp(glm::dot(point - start, along) / glm::dot(along, along), 0.0f, 1.0f);
        nearest = std::min(nearest, glm::distance(point, start + t * along));
    }
    return nearest;
}

/// An estimate, which leaves out the roughness: the error of the outline, or that of the flat sides.
float estimateError(const PlantShape& finest, const PlantShape& coarse) {
    const float flattening = 1 - std::cos(glm::pi<float>() / static_cast<float>(coarse.sides));
    float error = 0;
    for (const glm::vec2 point : finest.crown) {
        error = std::max({error, distanceToOutline(point, coarse.crown), flattening * point.x});
    }
    return error;
}

constexpr std::uint32_t plantTextureSide = 32;

Picture paintTexels(const std::function<glm::vec3(std::uint32_t, std::uint32_t)>& colorAt) {
    Picture picture{.width = plantTextureSide, .height = plantTextureSide};
    for (std::uint32_t y = 0; y < picture.height; ++y) {
        for (std::uint32_t x = 0; x < picture.width; ++x) {
            const glm::vec3 color = colorAt(x, y);
            picture.bytes.insert(picture.bytes.end(),
                                 {encodeSrgb(color.r), encodeSrgb(color.g), encodeSrgb(color.b), 255});
        }
    }
    return picture;
}

} // namespace

std::vector<LodGeometry> makePlant(Plant plant) {
    const PlantShape finest = shapeOf(plant, 0);
    std::vector<LodGeometry> levels(mostLods);
    for (std::uint32_t level = 0; level < mostLods; ++level) {
        const PlantShape shape = shapeOf(plant, level);
        addRevolved(levels[level], shape.crown, shape.sides, shape.roughness, {0.32f, 0.9f});
        if (shape.trunk.x > 0) {
            addRevolved(levels[level], {{1.3f * shape.trunk.x, -0.6f}, shape.trunk},
                        std::max(shape.sides / 2, 3U), 0, {0.06f, 0.19f});
        }
        levels[level].error =
            level == 0 ? 0 : std::max(estimateError(finest, shape), levels[level - 1].error);
    }
    return levels;
}

Picture paintPlant(glm::vec3 leaves, glm::vec3 bark) {
    return paintTexels([&](std::uint32_t x, std::uint32_t y) {
        const float height = static_cast<float>(y) / plantTextureSide;
        if (height < 0.25f) {
            return bark * (0.6f + 0.6f * hashToUnit(x, 6));
        }
        // Less light reaches the lower leaves.
        return leaves * (0.1f + 1.3f * height * height) * (0.65f + 0.7f * hashToUnit(y * 64 + x, 7));
    });
}

Picture paintGrass() {
    return paintTexels([](std::uint32_t x, std::uint32_t y) {
        return glm::mix(glm::vec3{0.04f, 0.08f, 0.02f}, glm::vec3{0.09f, 0.12f, 0.025f},
                        hashToUnit(y * 64 + x, 8));
    });
}

float hashToUnit(std::uint32_t index, std::uint32_t salt) {
    std::uint32_t bits = index * 0x9E3779B1U + salt * 0x7F4A7C15U;
    for (int round = 0; round < 2; ++round) {
        bits = (bits ^ (bits >> 15)) * 0x2C1B3C6DU;
    }
    return static_cast<float>(bits >> 8) / (1 << 24);
}

} // namespace steps
