#include "41_gpu_driven/forest.hpp"

#include "41_gpu_driven/plants.hpp"

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

constexpr float areaPerPlant = 9;
/// The side of one square of the ground, in meters.
constexpr float groundCell = 10;
/// Each kind of foliage has this many textures, from dark to light.
constexpr std::uint32_t shadeCount = 4;

enum class Foliage : std::uint32_t { needles, green, yellow, red, stone };

/// Waves from -1 to 1 that cross each other. They are about 2π long.
float crossingWaves(float x, float z) {
    return (std::sin(x + 1.3f * std::sin(0.6f * z)) + std::sin(0.9f * z + 0.4f * x + 2)) / 2;
}

/// Hills in a wide valley.
float hillHeight(float x, float z) {
    return 17 * crossingWaves(x / 38, z / 38) + (x * x + z * z) / 5500;
}

/// The distance from the middle of the forest that this many plants fill.
float forestRadius(std::uint32_t plants) {
    return std::sqrt(areaPerPlant * static_cast<float>(plants) / glm::pi<float>());
}

LodGeometry makeGround(float radius) {
    const auto cellsToEdge = static_cast<std::uint32_t>(radius / groundCell) + 2;
    const std::uint32_t side = 2 * cellsToEdge + 1;
    LodGeometry ground;
    for (std::uint32_t row = 0; row < side; ++row) {
        for (std::uint32_t column = 0; column < side; ++column) {
            const glm::vec2 cell = glm::vec2{column, row} - static_cast<float>(cellsToEdge);
            const float x = groundCell * cell.x;
            const float z = groundCell * cell.y;
            const float y = hillHeight(x, z);
            ground.vertices.push_back({
                .position = {x, y, z},
                .normal = glm::normalize(glm::vec3{y - hillHeight(x + 1, z), 1, y - hillHeight(x, z + 1)}),
                .uv = cell,
            });
            // The ground is round. Each square is added together with its last corner.
            if (row > 0 && column > 0 && groundCell * glm::length(cell - 0.5f) < radius + groundCell) {
                const std::uint32_t last = row * side + column;
                ground.indices.insert(ground.indices.end(),
                                      {last - side - 1, last - 1, last, last - side - 1, last, last - side});
            }
        }
    }
    return ground;
}

std::vector<Picture> paintForest() {
    // For each Foliage, the darkest and the lightest shade.
    const std::array<std::array<glm::vec3, 2>, 5> palettes{{
        {{{0.02f, 0.085f, 0.04f}, {0.07f, 0.17f, 0.045f}}},
        {{{0.08f, 0.2f, 0.025f}, {0.24f, 0.32f, 0.035f}}},
        {{{0.42f, 0.26f, 0.02f}, {0.55f, 0.42f, 0.04f}}},
        {{{0.38f, 0.055f, 0.015f}, {0.55f, 0.17f, 0.02f}}},
        {{{0.2f, 0.2f, 0.2f}, {0.38f, 0.36f, 0.32f}}},
    }};
    std::vector<Picture> pictures;
    for (const auto& [dark, light] : palettes) {
        for (std::uint32_t shade = 0; shade < shadeCount; ++shade) {
            pictures.push_back(paintPlant(glm::mix(dark, light, static_cast<float>(shade) / (shadeCount - 1)),
                                          {0.11f, 0.07f, 0.04f}));
        }
    }
    pictures.push_back(paintGrass());
    return pictures;
}

PlacedObject placePlant(std::uint32_t index) {
    const auto random = [&](std::uint32_t salt) { return hashToUnit(index, salt); };
    // Each plant is a golden angle further around than the last, like the seeds of a sunflower.
    const double around = 2.399963229728653 * index;
    const float radius = forestRadius(index);
    const float x = radius * static_cast<float>(std::cos(around)) + 2 * random(10) - 1;
    const float z = radius * static_cast<float>(std::sin(around)) + 2 * random(11) - 1;

    Plant plant = Plant::fir;
    Foliage foliage = Foliage::needles;
    if (crossingWaves(z / 21, x / 21 + 2) > 0.62f || random(12) < 0.3f) {
        plant = random(13) < 0.25f ? Plant::rock : Plant::bush;
        foliage = plant == Plant::rock ? Foliage::stone : Foliage::green;
    } else if (crossingWaves(x / 17 + 4, z / 17) + random(14) > 0.62f) {
        plant = random(15) < 0.6f ? Plant::oak : Plant::poplar;
        const float autumn = crossingWaves(z / 29 + 1, x / 29) + random(16);
        foliage = Foliage::green;
        if (autumn > 0.45f) {
            foliage = autumn > 0.9f ? Foliage::red : Foliage::yellow;
        }
    }
    const float yaw = glm::two_pi<float>() * random(17);
    return {
        .position = {x, hillHeight(x, z) - 0.1f, z},
        .scale = 0.55f + 0.65f * random(18),
        .rotation = {std::cos(yaw), std::sin(yaw)},
        .mesh = static_cast<std::uint32_t>(plant),
        .texture = static_cast<std::uint32_t>(foliage) * shadeCount +
                   static_cast<std::uint32_t>(shadeCount * random(19)),
    };
}

} // namespace

IndexedScene makeForest(std::uint32_t objectCount) {
    IndexedScene scene{.textures = paintForest()};
    for (std::uint32_t plant = 0; plant < plantCount; ++plant) {
        addMesh(scene, makePlant(static_cast<Plant>(plant)));
    }
    const PlacedObject ground{
        .mesh = addMesh(scene, std::array{makeGround(std::max(forestRadius(objectCount), 50.0f))}),
        .texture = static_cast<std::uint32_t>(scene.textures.size() - 1),
    };
    scene.objects.reserve(objectCount);
    for (std::uint32_t index = 0; index < objectCount; ++index) {
        scene.objects.push_back(index == 0 ? ground : placePlant(index));
    }
    return scene;
}

FirstPersonCamera flyOverForest(double seconds) {
    const auto degrees = static_cast<float>(std::fmod(108 + 6 * seconds, 360));
    const float x = 40 * std::sin(glm::radians(degrees));
    const float z = 40 * std::cos(glm::radians(degrees));
    return {.position = {x, hillHeight(x, z) + 17, z},
            .yaw = degrees - 20,
            .pitch = -8,
            .speed = 15,
            .fieldOfView = 50,
            .nearPlane = 0.2f,
            .farPlane = 4000};
}

FirstPersonCamera overviewOf(const FirstPersonCamera& camera) {
    FirstPersonCamera above = camera;
    above.pitch = 0;
    above.position += glm::vec3{0, 340, 0} - 70.0f * above.forward();
    above.pitch = -55;
    return above;
}

} // namespace steps
