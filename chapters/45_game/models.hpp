// The game's meshes, made by code. Lengths are in meters.
#pragma once

#include "40_animation/character.hpp"

#include <array>

namespace steps::game {

struct GameVertex {
    glm::vec3 position;
    glm::vec3 normal;
    /// Its alpha says how brightly the surface glows.
    glm::vec4 color;
    /// Ice does not bend, so one joint moves the whole vertex.
    std::uint32_t joint = 0;
};

enum ModelName : std::size_t { wandModel, golemModel, shardModel, landModel, modelCount };

/// The golem has the skeleton of chapter 40's character. The other models are rigid.
constexpr std::array<std::uint32_t, modelCount> jointCounts{1, character::nodeCount, 1, 1};

/// A triangle list.
std::vector<GameVertex> makeModel(ModelName name);

/// Three numbers from 0 to 1 that look random, and are always the same for one seed.
glm::vec3 scatter(std::int64_t seed);

/// A point on the circle of radius 1 on the ground.
glm::vec3 around(float turns);

} // namespace steps::game
