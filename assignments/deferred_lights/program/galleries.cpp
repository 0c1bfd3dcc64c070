#include "galleries.hpp"

#include "shared/dice.hpp"

#include <cmath>

namespace steps {
namespace {

/// `turns` goes around the y axis, as a camera's yaw does.
glm::vec3 around(float turns, float radius, float height) {
    const float angle = glm::two_pi<float>() * turns;
    return {radius * std::sin(angle), height, radius * std::cos(angle)};
}

glm::vec3 pastel(float turns, float whiteness) {
    return glm::mix(glm::vec3{toVec4(rainbow(turns))}, glm::vec3{1}, whiteness);
}

/// A floor, and a ring of plinths with a tumbled stone over each.
void addSculptures(Gallery& gallery, Dice& dice) {
    gallery.blocks.push_back({.center = {0, -0.15f, 0}, .size = {9, 0.3f, 9}, .color = glm::vec3{0.09f}});
    const float start = dice.between(0, 1);
    for (const float turns : {0.0f, 0.2f, 0.4f, 0.6f, 0.8f}) {
        const float height = dice.between(0.4f, 0.9f);
        gallery.blocks.push_back({.center = around(start + turns, 2.2f, height / 2),
                                  .size = {0.7f, height, 0.7f},
                                  .color = glm::vec3{0.7f},
                                  .angle = glm::two_pi<float>() * (start + turns)});
        gallery.blocks.push_back({.center = around(start + turns, 2.2f, height + 0.55f),
                                  .size = glm::vec3{dice.between(0.65f, 0.85f)},
                                  .color = 0.9f * pastel(dice.between(0, 1), 0.3f),
                                  .angle = dice.between(0.7f, 1.2f),
                                  .axis = {dice.between(-1, 1), 0.4f, 1}});
    }
}

void polish(std::vector<Block>& blocks, Dice& dice) {
    for (Block& block : blocks) {
        block.gloss = dice.between(0.4f, 0.9f);
        block.shininess = static_cast<float>(dice.roll(8, 100));
    }
}

/// They stand still. A bulb is a small pane that lets nothing through.
void addLanterns(Gallery& gallery, Dice& dice, bool withBulbs) {
    constexpr int count = 9;
    for (int index = 0; index < count; ++index) {
        const float turns = (static_cast<float>(index) + dice.between(0, 0.5f)) / count;
        const glm::vec3 position = around(turns, index % 3 == 0 ? 1.0f : 3.6f, dice.between(0.6f, 1.5f));
        const glm::vec3 color = pastel(2 * turns, 0.08f);
        gallery.lamps.push_back(
            {.position = position, .reach = dice.between(3.2f, 4), .color = 4.0f * color});
        if (withBulbs) {
            gallery.panes.push_back({.center = position, .size = glm::vec3{0.09f}, .color = color});
        }
    }
}

/// Up to lampLimit, with one that reaches the eye.
void addCrowd(Gallery& gallery, Dice& dice) {
    gallery.lamps.push_back({.position = {0, 4, 0}, .reach = 14, .color = glm::vec3{0.5f}});
    while (gallery.lamps.size() < lampLimit) {
        const float turns = dice.between(0, 1);
        const float radius = 4.5f * std::sqrt(dice.between(0, 1));
        gallery.lamps.push_back({
            .position = around(turns, radius, dice.between(0.2f, 0.6f)),
            .reach = dice.between(0.7f, 1.1f),
            .color = 3.0f * pastel(dice.between(0, 1), 0),
            .speed = dice.between(-4, 4),
        });
    }
}

/// Four screens around the plinths, and two that cross in the middle.
void addPanes(Gallery& gallery, Dice& dice) {
    std::vector<Block> panes;
    const float start = dice.between(0, 1);
    for (const float turns : {0.0f, 0.25f, 0.5f, 0.75f}) {
        panes.push_back({.center = around(start + turns, 3.1f, 0.7f),
                         .size = {2.2f, 1.4f, 0.05f},
                         .angle = glm::two_pi<float>() * (start + turns)});
    }
    for (const float turns : {0.0f, 0.25f}) {
        panes.push_back({.center = around(start + turns, 0.1f, 1.2f + turns),
                         .size = {1.6f, 2.4f + 2 * turns, 0.05f},
                         .angle = glm::two_pi<float>() * (start + turns)});
    }
    float hue = dice.between(0, 1);
    for (Block& pane : panes) {
        hue += 0.38f;
        pane.color = 0.7f * pastel(hue, 0.05f);
        pane.opacity = dice.between(0.2f, 0.4f);
    }
    polish(panes, dice);
    dice.shuffle(panes);
    gallery.panes.insert(gallery.panes.end(), panes.begin(), panes.end());
}

} // namespace

Gallery makeGallery(const std::string& scene, std::uint32_t seed) {
    Dice dice{seed};
    Gallery gallery;
    gallery.camera = {.target = {0, 0.1f, 0},
                      .yaw = dice.between(40, 400),
                      .pitch = 30,
                      .distance = 9.5f,
                      .nearPlane = 0.5f};
    addSculptures(gallery, dice);
    if (scene == "crowd") {
        addCrowd(gallery, dice);
        gallery.camera.fieldOfView = 40;
        return gallery;
    }
    addLanterns(gallery, dice, /*withBulbs=*/scene == "exhibition");
    if (scene == "highlights" || scene == "exhibition") {
        polish(gallery.blocks, dice);
    }
    if (scene == "glass" || scene == "exhibition") {
        addPanes(gallery, dice);
    }
    if (scene == "exhibition") {
        gallery.blocks.front().gloss = 0.3f;
        gallery.blocks.front().shininess = 100;
        // Two lamps that circle above it all.
        for (const float turns : {0.0f, 0.5f}) {
            gallery.lamps.push_back(
                {.position = around(turns, 3.5f, 3), .reach = 6, .color = {2, 1.7f, 1.3f}, .speed = 0.5f});
        }
    }
    return gallery;
}

} // namespace steps
