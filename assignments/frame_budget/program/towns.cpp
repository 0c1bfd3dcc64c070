#include "towns.hpp"

#include "shared/dice.hpp"

namespace steps {

Town makeTown(const std::string& scene, std::uint32_t seed) {
    Dice dice{seed};
    Town town{.camera = {.yaw = dice.between(0, 360), .pitch = dice.between(28, 34), .distance = 9},
              .degreesASecond = scene == "whirl" ? 1500.0f : 8.0f};
    constexpr int side = 20;
    for (int lot = 0; lot < side * side; ++lot) {
        const glm::vec2 place = 1.5f * (glm::vec2{lot % side, lot / side} - (side - 1) / 2.0f);
        const glm::vec3 size{dice.between(0.7f, 1.2f), dice.between(0.3f, dice.oneIn(6) ? 2.8f : 1.2f),
                             dice.between(0.7f, 1.2f)};
        const glm::vec3 hue{toVec4(rainbow(dice.between(0, 1)))};
        town.houses.push_back(
            {.center = {place.x, size.y / 2, place.y}, .size = size, .color = 0.25f + 0.65f * hue});
    }
    dice.shuffle(town.houses);
    return town;
}

} // namespace steps
