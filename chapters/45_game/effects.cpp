#include "45_game/effects.hpp"

#include <cmath>

namespace steps::game {
namespace {

constexpr glm::vec3 skyward{0, 1, 0};
constexpr glm::vec3 emberColor{1, 0.36f, 0.05f};

/// Adds effects for one camera.
struct Painter {
    Scene& scene;
    /// Its columns point to the camera's right, up, and back.
    glm::mat3 axes;

    /// A billboard: a sprite that faces the camera.
    void glow(glm::vec3 center, float radius, glm::vec3 light, float stretch = 1) const {
        scene.sprites.push_back({center, radius * axes[0], stretch * radius * axes[1], {light, 0}});
    }

    void shard(glm::vec3 center, float size, glm::vec3 axis, float radians, glm::vec4 tint) const {
        const glm::mat4 placed = glm::rotate(glm::translate(glm::mat4{1}, center), radians, axis);
        scene.bones[shardModel].push_back({glm::scale(placed, glm::vec3{size}), tint});
    }
};

void addFire(const Painter& paint) {
    const float strength = paint.scene.block.fire;
    for (int index = 0; index < 56 && strength > 0; ++index) {
        const glm::vec3 random = scatter(index);
        const bool isSpark = index >= 28;
        const float life =
            glm::fract(paint.scene.block.seconds * (isSpark ? 0.35f : 0.9f + random.x) + random.y);
        const glm::vec3 outward = around(random.z + 0.3f * life);
        if (isSpark) {
            paint.glow(outward * (0.2f + 1.3f * life * random.x) + skyward * (0.5f + 5 * life * strength),
                       0.035f, 9 * (1 - life) * emberColor);
        } else {
            const glm::vec3 color =
                glm::mix(glm::vec3{1.7f, 0.6f, 0.08f}, glm::vec3{1.2f, 0.1f, 0.01f}, life);
            paint.glow(0.45f * random.x * (1 - life) * outward + skyward * (0.3f + 2.1f * life * strength),
                       (0.2f + 0.3f * strength) * (1 - 0.7f * life), 7 * life * (1 - life) * color, 1.8f);
        }
    }
}

/// The flakes repeat in every direction, and we draw those in a box around the eye.
void addSnowfall(const Painter& paint) {
    constexpr glm::vec3 box{18, 8, 18};
    const SceneBlock& block = paint.scene.block;
    const glm::vec3 corner{block.eye.x - box.x / 2, 0, block.eye.z - box.z / 2};
    const glm::vec3 drift = block.seconds * glm::vec3{0.35f, -0.8f, 0.15f} - corner;
    for (int index = 0; index < 220; ++index) {
        const glm::vec3 flake = corner + glm::mod(scatter(index) * box + drift, box);
        paint.glow(flake, 0.028f, glm::vec3{0.5f, 0.55f, 0.7f});
    }
}

void addEmber(const Painter& paint, const Ember& before, const Ember& ember, float alpha) {
    const float seconds = paint.scene.block.seconds;
    const Vector from = before.ticksLeft == ember.ticksLeft + 1 ? before.position : ember.position;
    const glm::vec3 center = glm::mix(toMeters(from), toMeters(ember.position), alpha) +
                             skyward * (0.6f + 0.1f * std::sin(4 * seconds));
    const float size = std::min(static_cast<float>(ember.ticksLeft) / (3 * ticksPerSecond), 1.0f);
    paint.shard(center, 0.22f * size, skyward, 3 * seconds, {emberColor, 6});
    paint.glow(center, 0.6f * size, 0.7f * emberColor);
}

// [begin burst]
/// Each shard flies on a parabola, so its place follows from the event's age alone.
void addBurst(const Painter& paint, const Event& event, float age) {
    const float size = static_cast<float>(breedOf(event.kind).size) / 100;
    const glm::vec3 center = toMeters(event.position) + size * skyward;
    const glm::vec3 color = colorOf(event.kind);
    for (int index = 0; index < 14; ++index) {
        const glm::vec3 random = scatter(16 * event.tick + event.position.x + index);
        const glm::vec3 velocity = (1.5f + 3 * random.y) * around(random.x) + 5 * random.z * skyward;
        const glm::vec3 place = center + age * velocity - 5 * age * age * skyward;
        paint.shard(place, 0.2f * size * (1 - age), around(random.y), 12 * age, {color, 3 * (1 - age)});
    }
    if (age < 0.25f) {
        paint.glow(center, size * (0.6f + 5 * age), 5 * (0.25f - age) * color);
    }
}
// [end burst]

void addSparks(const Painter& paint, const Event& event, float age) {
    for (int index = 0; index < 10; ++index) {
        const glm::vec3 velocity = 9.0f * (scatter(16 * event.tick + index) - 0.5f);
        paint.glow(toMeters(event.position) + age * velocity, 0.045f, 40 * (0.3f - age) * emberColor);
    }
}

void addBeam(const Painter& paint, glm::vec3 from, glm::vec3 to, float strength) {
    // Its width is at right angles to both the beam and the line of sight.
    const glm::vec3 side = glm::cross(to - from, from - paint.scene.block.eye);
    const glm::vec3 across = side / std::max(glm::length(side), 1e-6f);
    // The near part is thin, so that it does not fill the picture.
    for (const float part : {0.03f, 0.12f, 0.4f, 1.0f}) {
        const glm::vec3 half = part * (to - from) / 2.0f;
        paint.scene.sprites.push_back(
            {from + half, (0.012f + 0.07f * part) * across, half, {7 * strength * emberColor, 0}});
    }
    paint.glow(from, 0.07f * strength, 3.0f * emberColor);
    paint.scene.block.flashPosition = glm::mix(to, from, 0.08f);
    paint.scene.block.flash = strength;
}

/// Returns the place of its tip.
glm::vec3 addWand(const Painter& paint, const Moment& moment) {
    const SceneBlock& block = paint.scene.block;
    const bool walks = moment.previous.player.position != moment.current.player.position;
    const float recoil = pulseOf(moment, EventType::shot, 0.2f);
    const float sway = (walks ? 0.008f : 0.001f) * std::sin(11 * block.seconds);
    const glm::vec3 tip = block.eye + paint.axes * glm::vec3{0.22f, -0.17f + sway, -0.62f + 0.06f * recoil};
    const glm::mat4 held = glm::translate(glm::mat4{1}, tip) * glm::mat4{paint.axes};
    paint.scene.bones[wandModel].push_back({glm::rotate(held, 0.5f + 0.15f * recoil, {1, 0.35f, 0})});
    return tip;
}

} // namespace

void addShadow(Scene& scene, glm::vec3 foot, float radius) {
    const float heading = std::atan2(foot.x, foot.z) / glm::two_pi<float>();
    const glm::vec3 along = 3.5f * radius * around(heading);
    const glm::vec3 center = glm::vec3{foot.x, 0.03f, foot.z} + 0.6f * along;
    scene.sprites.push_back({center, 1.2f * radius * around(heading + 0.25f), along, {0, 0, 0.004f, 0.8f}});
}

void addEffects(Scene& scene, const Moment& moment, const FirstPersonCamera& camera) {
    const World& world = moment.current;
    const glm::vec3 right = glm::normalize(glm::cross(camera.forward(), skyward));
    const Painter paint{scene, {right, glm::cross(right, camera.forward()), -camera.forward()}};
    addFire(paint);
    addSnowfall(paint);
    for (std::size_t index = 0; index < world.embers.size(); ++index) {
        if (world.embers[index].ticksLeft > 0) {
            addEmber(paint, moment.previous.embers[index], world.embers[index], moment.alpha);
        }
    }
    const bool playing = world.phase == Phase::playing;
    const glm::vec3 tip = playing ? addWand(paint, moment) : camera.position;
    for (const Event& event : world.events) {
        using enum EventType;
        const float age = secondsSince(moment, event.tick);
        if (event.type == shot && age < 0.12f && playing) {
            addBeam(paint, tip, toMeters(event.position), 1 - age / 0.12f);
        } else if (event.type == hit && age < 0.3f) {
            addSparks(paint, event, age);
        } else if ((event.type == shatter || event.type == chill || event.type == bite) && age < 0.95f) {
            addBurst(paint, event, age);
        }
    }
}

} // namespace steps::game
