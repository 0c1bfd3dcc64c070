#pragma once

#include "45_game/world.hpp"

namespace steps::game {

constexpr Fixed wandRange = 45 * meter;

// A golem's hitboxes. They are a little larger than it looks, which makes aiming feel fair.
Sphere headOf(const Golem& golem);
Sphere bodyOf(const Golem& golem);

/// A stone's hitboxes, from the bottom up.
std::array<Sphere, 4> spheresOfStone(Vector stone);

struct Pick {
    Fixed distance = wandRange;
    /// An index into the world's golems. It is empty for a stone, and for a miss.
    std::optional<std::size_t> golem;
    bool head = false;
};

/// From the player's eye through the crosshair.
Ray aimOf(const Player& player);

/// The nearest golem or stone that the ray hits, within the wand's range. Only golems that are up count.
Pick pick(const World& world, const Ray& ray);

} // namespace steps::game
