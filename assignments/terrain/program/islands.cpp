#include "islands.hpp"

#include "shared/dice.hpp"

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

/// Heights from 0 to about 1 over a square from 0 to 1. They are 0 at its edges, so nobody sees under it.
class Hills {
public:
    explicit Hills(Dice& dice) {
        for (int number = 0; number < 14; ++number) {
            const float waves = 5 * std::pow(1.22f, static_cast<float>(number));
            const float angle = dice.between(0, 7);
            waves_.push_back({.alongX = waves * std::cos(angle),
                              .alongY = waves * std::sin(angle),
                              .phase = dice.between(0, 7),
                              .height = 1.1f / waves});
        }
    }

    float operator()(glm::vec2 place) const {
        float height = 0.75f;
        for (const Wave& wave : waves_) {
            height += wave.height * std::sin(wave.alongX * place.x + wave.alongY * place.y + wave.phase);
        }
        const float inland = std::max(0.0f, 1 - 4 * glm::dot(place - 0.5f, place - 0.5f));
        return std::max(0.0f, 1.2f * height * inland - 0.15f);
    }

private:
    struct Wave {
        float alongX;
        float alongY;
        float phase;
        float height;
    };

    std::vector<Wave> waves_;
};

using Painter = std::function<glm::vec4(glm::vec2 place)>;

Picture paintMap(glm::uvec2 size, const Painter& painter) {
    Picture map{.width = size.x, .height = size.y};
    map.bytes.resize(std::size_t{4} * size.x * size.y);
    std::uint8_t* next = map.bytes.data();
    for (std::uint32_t y = 0; y < size.y; ++y) {
        for (std::uint32_t x = 0; x < size.x; ++x) {
            const glm::vec4 texel = painter((glm::vec2{x, y} + 0.5f) / glm::vec2{size});
            *next++ = encodeSrgb(texel.r);
            *next++ = encodeSrgb(texel.g);
            *next++ = encodeSrgb(texel.b);
            *next++ = static_cast<std::uint8_t>(255 * texel.a);
        }
    }
    return map;
}

glm::vec4 paintIsland(float height, Dice& dice) {
    if (height == 0) {
        return toVec4(openSea, 0);
    }
    const glm::vec3 green =
        glm::mix(glm::vec3{0.1f, 0.3f, 0.04f}, glm::vec3{0.16f, 0.13f, 0.1f}, std::min(1.4f * height, 1.0f));
    const glm::vec3 ground = height < 0.03f ? glm::vec3{0.7f, 0.6f, 0.35f} : green;
    return {dice.between(0.6f, 1.3f) * ground,
            std::abs(height - 0.2f) < 0.004f || std::abs(height - 0.42f) < 0.004f};
}

Terrain makeGround(const Hills& hills, glm::uvec2 points, float peak, Dice& dice) {
    const glm::vec2 cells{points - 1u};
    Terrain terrain{.columns = points.x,
                    .rows = points.y,
                    .spacing = 10 / std::max(cells.x, cells.y),
                    .detailDistance = 100,
                    .snowLine = 100};
    for (std::uint32_t j = 0; j < points.y; ++j) {
        for (std::uint32_t i = 0; i < points.x; ++i) {
            terrain.heights.push_back(peak * hills(glm::vec2{i, j} / cells));
        }
    }
    terrain.map = paintMap({1, 1}, [](glm::vec2) { return glm::vec4{0.1f, 0.3f, 0.1f, 0}; });
    terrain.camera = {.target = terrain.spacing / 2 * glm::vec3{cells.x, 0, cells.y},
                      .yaw = dice.between(0, 360),
                      .pitch = 35,
                      .distance = 12};
    return terrain;
}

/// Puts the hills on a gentle slope, so that the heights differ along the grid's edges too.
void tilt(Terrain& terrain) {
    for (std::uint32_t j = 0; j < terrain.rows; ++j) {
        for (std::uint32_t i = 0; i < terrain.columns; ++i) {
            terrain.heights[j * terrain.columns + i] +=
                0.3f + terrain.spacing * glm::dot(glm::vec2{i, j}, {0.07f, 0.05f});
        }
    }
}

} // namespace

Terrain makeTerrain(const std::string& scene, std::uint32_t seed) {
    Dice dice{seed};
    const Hills hills{dice};
    const bool hasEverything = scene == "island" || scene == "islet";
    const std::uint32_t detail = scene == "island" ? 128 : 32;
    const std::uint32_t roadRarity = scene == "roads" ? 24 : scene == "islet" ? 4 : 0;
    const float widestRoad = scene == "roads" ? 1 : 0.6f;
    const glm::uvec2 points = hasEverything      ? glm::uvec2{detail}
                              : scene == "large" ? glm::uvec2{310, 240}
                                                 : glm::uvec2{17, 13};
    Terrain terrain = makeGround(hills, points, hasEverything ? 2.4f : 1.6f, dice);
    // Strong contrast between neighbors, so that an average of the wrong kind shows.
    const Painter noise = [&](glm::vec2) {
        const float level = dice.oneIn(2) ? 0.1f : 0.6f;
        const float road = roadRarity != 0 && dice.oneIn(roadRarity) ? dice.between(0.3f, widestRoad) : 0;
        return glm::vec4{level + dice.between(0, 0.2f), level + dice.between(0, 0.2f),
                         dice.between(0.2f, 0.5f), road};
    };
    if (hasEverything || scene == "lighting") {
        // Some slopes are turned away from a low sun.
        const float height = scene == "lighting" ? 0.4f : 1;
        terrain.sun = glm::normalize(glm::vec3{dice.between(0.6f, 1), height, dice.between(-1, -0.3f)});
        terrain.ambient = 0.2f;
    }
    if (scene == "island") {
        terrain.map = paintMap(glm::uvec2{4 * detail},
                               [&](glm::vec2 place) { return paintIsland(hills(place), dice); });
        terrain.detailDistance = 6;
        terrain.snowLine = 1.4f;
        terrain.camera.distance = 10;
    } else if (scene == "islet") {
        // It is seen at the last two levels, and beyond them.
        terrain.map = paintMap({2, 16}, noise);
        terrain.detailDistance = 0.7f;
        terrain.snowLine = 0.5f;
        // From the other side, where an order of drawing that happened to be right needs a depth test.
        terrain.camera.yaw += 180;
        terrain.camera.pitch = 28;
        terrain.camera.distance = 10;
    } else if (scene == "lighting") {
        tilt(terrain);
    } else if (scene == "shape") {
        terrain.snowLine = 0.3f;
    } else if (scene == "texture") {
        terrain.map = paintMap({16, 16}, noise);
    } else if (scene == "mipmaps" || scene == "roads") {
        terrain.map = paintMap({64, 64}, noise);
        terrain.detailDistance = 3.5f;
        terrain.camera.fieldOfView = scene == "roads" ? 40 : 45;
    } else if (scene == "large") {
        terrain.map = paintMap({128, 2}, noise);
        terrain.detailDistance = 1.5f;
        terrain.snowLine = 0.6f;
    }
    return terrain;
}

} // namespace steps
