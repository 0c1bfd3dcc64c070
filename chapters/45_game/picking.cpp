#include "45_game/picking.hpp"

namespace steps::game {

Sphere headOf(const Golem& golem) {
    const Fixed size = breedOf(golem.kind).size;
    return {golem.position + Vector{0, 1500 * size / 100, 0}, 320 * size / 100};
}

Sphere bodyOf(const Golem& golem) {
    const Fixed size = breedOf(golem.kind).size;
    return {golem.position + Vector{0, 750 * size / 100, 0}, 620 * size / 100};
}

std::array<Sphere, 4> spheresOfStone(Vector stone) {
    const auto at = [&](Fixed height) { return Sphere{stone + Vector{0, height, 0}, stoneRadius * 9 / 10}; };
    return {at(400), at(1000), at(1600), at(2200)};
}

Ray aimOf(const Player& player) {
    return {player.position + Vector{0, eyeHeight, 0}, directionOf(player.yaw, player.pitch)};
}

// [begin pick]
Pick pick(const World& world, const Ray& ray) {
    Pick nearest;
    const auto consider = [&](const Sphere& sphere, std::optional<std::size_t> golem, bool head) {
        const std::optional<Fixed> distance = hitSphere(ray, sphere);
        if (distance && *distance < nearest.distance) {
            nearest = {.distance = *distance, .golem = golem, .head = head};
        }
    };
    for (const Vector stone : stones) {
        for (const Sphere& sphere : spheresOfStone(stone)) {
            consider(sphere, std::nullopt, false);
        }
    }
    for (std::size_t index = 0; index < world.golems.size(); ++index) {
        if (const Golem& golem = world.golems[index]; golem.isUp()) {
            consider(headOf(golem), index, true);
            consider(bodyOf(golem), index, false);
        }
    }
    return nearest;
}
// [end pick]

} // namespace steps::game
