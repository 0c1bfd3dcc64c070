#pragma once

#include "45_game/world.hpp"

namespace steps::game {

constexpr Fixed playerSpeed = 90;
constexpr Fixed playerRadius = 450;

/// Advances the world by one tick. The result depends on the two arguments, and on nothing else.
void step(World& world, const Controls& controls);

/// The place that a golem walks toward.
Vector goalOf(const World& world, const Golem& golem);

/// What points are multiplied by, from 1 to 5. It grows with the streak.
int multiplierOf(const World& world);

/// A number that differs, almost certainly, between two worlds that would go on differently.
std::uint32_t checksumOf(const World& world);

} // namespace steps::game
