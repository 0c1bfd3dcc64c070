#include "yards.hpp"

#include "shared/dice.hpp"

#include <cmath>

namespace steps {
namespace {

Block tumbled(Dice& dice, glm::vec3 center, float side) {
    return {
        .center = center,
        .size = side * glm::vec3{dice.between(0.6f, 1), dice.between(0.6f, 1.4f), dice.between(0.6f, 1)},
        .color = 0.25f + 0.7f * glm::vec3{toVec4(rainbow(dice.between(0, 1)))},
        .angle = dice.between(0.3f, 1.2f),
        .axis = {dice.between(-1, 1), 1, dice.between(-1, 1)},
    };
}

/// A ring of arches, each of two posts and a beam.
void addArches(Yard& yard, Dice& dice) {
    constexpr int count = 7;
    for (int arch = 0; arch < count; ++arch) {
        const float angle = glm::two_pi<float>() * static_cast<float>(arch) / count;
        const glm::vec3 outward{std::sin(angle), 0, std::cos(angle)};
        const glm::vec3 along{outward.z, 0, -outward.x};
        const float height = dice.between(1.1f, 1.7f);
        const glm::vec3 stone = dice.between(0.8f, 1) * glm::vec3{0.9f, 0.8f, 0.65f};
        for (const float side : {-0.5f, 0.5f}) {
            yard.blocks.push_back({2.7f * outward + side * along + glm::vec3{0, height / 2, 0},
                                   {0.3f, height, 0.3f},
                                   stone,
                                   angle});
        }
        yard.blocks.push_back(
            {2.7f * outward + glm::vec3{0, height + 0.12f, 0}, {1.6f, 0.24f, 0.42f}, stone, angle});
    }
}

} // namespace

Yard makeYard(const std::string& scene, std::uint32_t seed) {
    Dice dice{seed};
    Yard yard{.mapSide = 96, .reach = 6.5f, .sunAngle = dice.between(0, 7)};
    // From the side, so that both the shadows and the faces in the sun are in view.
    yard.camera = {.yaw = glm::degrees(yard.sunAngle) + dice.between(60, 80), .pitch = 38, .distance = 10};
    if (scene == "lighting") {
        yard.blocks.push_back(tumbled(dice, {}, 4));
        return yard;
    }
    yard.blocks.push_back({.center = {0, -0.2f, 0}, .size = {8, 0.4f, 8}, .color = {0.4f, 0.55f, 0.25f}});
    yard.blocks.push_back(tumbled(dice, {0, 1.2f, 0}, 1.3f));
    if (scene == "ruin") {
        addArches(yard, dice);
        yard.mapSide = 512;
        yard.softness = 3;
        yard.sunSpeed = 0.4f;
        return yard;
    }
    if (scene == "mixed") {
        addArches(yard, dice);
        yard.mapSide = 64;
        yard.reach = 2.4f;
        yard.softness = 1;
        yard.sunSpeed = 0.4f;
        // Out of view and near the end of the map's depth, but its shadow is in view.
        yard.depth = 20;
        const Sun sun = yard.sunAt(0);
        yard.blocks.push_back(tumbled(dice, 18.0f * sun.toward + 1.2f * sun.right - 0.6f * sun.up, 0.9f));
        return yard;
    }
    for (const glm::vec2 place : {glm::vec2{-2, 0}, {2, 0}, {0, -2}, {0, 2}}) {
        yard.blocks.push_back(tumbled(dice, {place.x, dice.between(0.4f, 1.6f), place.y}, 1.2f));
    }
    if (scene == "soft") {
        yard.softness = 2 + (seed + 1) % 3;
    } else if (scene == "outside") {
        yard.mapSide = 32;
        yard.reach = 1.9f;
    } else if (scene == "moving") {
        yard.sunSpeed = dice.between(6, 9);
        yard.camera.fieldOfView = 40;
    }
    return yard;
}

} // namespace steps
