#include "towns.hpp"

#include "shared/dice.hpp"

namespace steps {
namespace {

Building makeBuilding(Dice& dice, glm::vec2 lot, const std::string& scene) {
    const bool all = scene == "city";
    const std::uint32_t floors = dice.roll(1, all && dice.oneIn(6) ? 8 : 3);
    const glm::vec3 tint{toVec4(rainbow(dice.between(0, 1)))};
    Building building{
        .lot = lot,
        .footprint = {dice.between(0.55f, 0.9f), dice.between(0.55f, 0.9f)},
        .height = 0.3f * static_cast<float>(floors) + dice.between(0, 0.1f),
        .color = 0.22f + 0.45f * tint,
    };
    if (all || scene == "roofs") {
        building.roofHeight = dice.between(0, 0.8f);
        // A face that is seen almost edge-on is a sliver, which a GPU's rounding may turn either way.
        while (glm::any(
            glm::lessThan(glm::abs(building.footprint / 2.0f - building.roofHeight), glm::vec2{0.04f}))) {
            building.roofHeight += 0.02f;
        }
    }
    if (all || scene == "windows") {
        building.floors = floors;
        building.lights = dice.next();
    }
    return building;
}

} // namespace

City makeCity(const std::string& scene, std::uint32_t seed) {
    Dice dice{seed};
    const bool all = scene == "city";
    const int side = all ? 100 : scene == "crowd" ? 6 : 3;
    City city{.center = {dice.between(-0.3f, 0.3f), dice.between(-0.8f, -0.2f)}, .span = all ? 9.0f : 8.0f};
    for (int row = 0; row < side; ++row) {
        for (int column = 0; column < side; ++column) {
            const glm::vec2 place{column - side / 2, row - side / 2};
            // Apart, they form a square in the picture, and none covers another.
            const glm::vec2 apart{place.x + 3 * place.y, 3 * place.y - place.x};
            city.buildings.push_back(makeBuilding(dice, side == 3 ? apart : place, scene));
        }
    }
    dice.shuffle(city.buildings);
    if (all || scene == "drift") {
        city.drift = (all ? 0.1f : 2.0f) * glm::vec2{dice.between(2, 4), dice.between(-4, -2)};
    }
    return city;
}

} // namespace steps
