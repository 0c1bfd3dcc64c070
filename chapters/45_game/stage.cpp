#include "45_game/stage.hpp"

#include "40_animation/sampling.hpp"
#include "45_game/effects.hpp"
#include "45_game/hud.hpp"
#include "45_game/rules.hpp"

#include <cmath>

namespace steps::game {
namespace {

// [begin camera]
/// From 350 degrees to 10 is a turn of 20, and not one of -340.
float mixDegrees(float from, float to, float alpha) {
    return from + alpha * std::remainder(to - from, 360.0f);
}

FirstPersonCamera playerCamera(const Moment& moment) {
    const Player& now = moment.current.player;
    // A new game puts the player somewhere else, and that jump must not be smoothed.
    const Player& before = moment.previous.phase == Phase::playing ? moment.previous.player : now;
    const auto degrees = [](Fixed angle) { return static_cast<float>(angle) / degree; };
    return {.position = glm::mix(toMeters(before.position), toMeters(now.position), moment.alpha) +
                        toMeters({0, eyeHeight, 0}),
            .yaw = mixDegrees(degrees(before.yaw), degrees(now.yaw), moment.alpha),
            .pitch = mixDegrees(degrees(before.pitch), degrees(now.pitch), moment.alpha),
            .fieldOfView = 58,
            .nearPlane = 0.1f,
            .farPlane = 200};
}
// [end camera]

SceneBlock describeLight(const Moment& moment, const FirstPersonCamera& camera, vk::Extent2D extent) {
    const World& world = moment.current;
    const float seconds = secondsSince(moment, 0);
    const float fuel = static_cast<float>(world.fuel) / mostFuel;
    const float flicker = 1 + 0.06f * std::sin(11 * seconds) + 0.04f * std::sin(23 * seconds);
    const float sunrise = world.phase == Phase::won ? secondsSince(moment, world.phaseStart) : 0;
    return {
        .worldToClip = describeView(camera, extent).worldToClip,
        .eye = camera.position,
        .seconds = seconds,
        .alarm = pulseOf(moment, EventType::bite, 0.7f) * glm::vec3{1.5f, 0, 0.03f} +
                 pulseOf(moment, EventType::chill, 0.7f) * glm::vec3{0.1f, 0.4f, 1} +
                 pulseOf(moment, EventType::pickUp, 0.25f) * glm::vec3{0.3f, 0.12f, 0},
        .dawn = 0.45f * glm::smoothstep(0.6f, 1.0f, static_cast<float>(world.night) / nightTicks) +
                0.55f * glm::smoothstep(0.0f, 4.0f, sunrise),
        .pixels = {extent.width, extent.height},
        .fire = world.fuel > 0 ? flicker * (0.15f + 0.85f * fuel) : 0,
    };
}

} // namespace

FirstPersonCamera cameraAt(const Moment& moment) {
    FirstPersonCamera camera = playerCamera(moment);
    const World& world = moment.current;
    if (world.phase != Phase::playing) {
        const float turns = 0.03f * std::sin(0.2f * secondsSince(moment, 0));
        const float away = world.phase == Phase::title
                               ? 1
                               : glm::smoothstep(0.3f, 3.0f, secondsSince(moment, world.phaseStart));
        camera.position = glm::mix(camera.position, 6.5f * around(turns) + glm::vec3{0, 1.7f, 0}, away);
        camera.yaw = mixDegrees(camera.yaw, 360 * turns, away);
        camera.pitch = mixDegrees(camera.pitch, -1, away);
    }
    return camera;
}

// [begin pose]
void Stage::addPosed(ClipName clip, float cycles, glm::vec3 position, glm::vec3 goal, float size,
                     glm::vec4 tint) {
    const float heading = std::atan2(goal.x - position.x, goal.z - position.z);
    const NodeTransform placement{.translation = position,
                                  .rotation = glm::angleAxis(heading, glm::vec3{0, 1, 0}),
                                  .scale = glm::vec3{size}};
    pose_ = rig_.rest;
    applyClip(rig_.clips[clip], glm::fract(cycles) * rig_.clips[clip].duration, pose_);
    poseSkeleton(rig_, pose_, toMatrix(placement), skeleton_);
    for (const glm::mat4& matrix : skeleton_.jointMatrices) {
        scene_.bones[golemModel].push_back({.toWorld = matrix, .tint = tint});
    }
    addShadow(scene_, position, 0.5f * size);
}
// [end pose]

void Stage::addGolem(const Moment& moment, std::size_t index) {
    const Golem& golem = moment.current.golems[index];
    const Golem& before = moment.previous.golems[index].exists ? moment.previous.golems[index] : golem;
    const Breed breed = breedOf(golem.kind);
    const float size = static_cast<float>(breed.size) / 100;
    const float age = glm::mix(static_cast<float>(before.age), static_cast<float>(golem.age), moment.alpha);
    glm::vec3 position = glm::mix(toMeters(before.position), toMeters(golem.position), moment.alpha);
    position.y = 2 * size * (glm::smoothstep(0.0f, 1.0f, age / riseTicks) - 1);

    // A cycle covers a fixed distance, so the feet seem to grip the ground. Each golem starts at another
    // point.
    const bool runs = golem.kind == Kind::hunter;
    const float walked = age * static_cast<float>(breed.speed) / meter;
    const float cycles = walked / (size * (runs ? 2.0f : 1.1f)) + 0.37f * static_cast<float>(index);
    const glm::vec3 goal = toMeters(goalOf(moment.current, golem));
    if (moment.current.phase == Phase::lost) {
        addPosed(waveClip, cycles + secondsSince(moment, 0) / 2, position, scene_.block.eye, size,
                 {colorOf(golem.kind), 0});
    } else {
        const glm::vec4 tint =
            golem.stunned > 0 ? glm::vec4{1, 0.5f, 0.2f, 1.5f} : glm::vec4{colorOf(golem.kind), 0};
        addPosed(runs ? runClip : walkClip, cycles, position, goal, size, tint);
    }
}

const Scene& Stage::describe(const Moment& moment, vk::Extent2D extent, bool paused) {
    const World& world = moment.current;
    const FirstPersonCamera camera = cameraAt(moment);
    scene_.block = describeLight(moment, camera, extent);
    for (std::vector<Bone>& list : scene_.bones) {
        list.clear();
    }
    scene_.sprites.clear();

    scene_.bones[landModel].emplace_back();
    for (const Vector stone : stones) {
        addShadow(scene_, toMeters(stone), 1);
    }
    for (std::size_t index = 0; index < world.golems.size(); ++index) {
        if (world.golems[index].exists) {
            addGolem(moment, index);
        }
    }
    if (world.phase == Phase::title) {
        const float cycles = scene_.block.seconds / 2;
        addPosed(waveClip, cycles, {-2.6f, 0, -0.6f}, camera.position, 1.15f, {colorOf(Kind::walker), 0});
        addPosed(waveClip, cycles + 0.3f, {1.8f, 0, 0}, camera.position, 0.92f, {colorOf(Kind::hunter), 0});
        addPosed(waveClip, cycles / 2, {7.6f, 0, -9.5f}, camera.position, 2.5f, {colorOf(Kind::giant), 0});
    }
    addEffects(scene_, moment, camera);
    layOutHud(scene_.hud, moment, scene_.block.pixels, paused);
    return scene_;
}

} // namespace steps::game
