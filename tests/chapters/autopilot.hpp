// A player for chapter 45's tests. It decides five times a second, and turns no faster than a person does.
#pragma once

#include "45_game/picking.hpp"
#include "45_game/replay.hpp"
#include "45_game/rules.hpp"

#include <algorithm>
#include <cmath>

namespace steps::test {

struct Autopilot {
    static constexpr int patience = 12;

    bool shoots = true;
    bool collects = true;
    /// The most that its aim is off by, in degrees.
    double shake = 0;

    [[nodiscard]] game::Controls decide(const game::World& world) const {
        using namespace game;
        const Player& player = world.player;
        const auto distance = [](Vector a, Vector b) { return std::hypot(a.x - b.x, a.z - b.z); };
        const auto turnTo = [&](Vector place) {
            const Vector to = place - player.position;
            return std::remainder(std::atan2(-to.x, -to.z) * 57.29578 * degree - player.yaw, 360 * degree);
        };
        const Golem* target = nullptr;
        double soonest = 1e9;
        for (const Golem& golem : world.golems) {
            const double ticks = distance(golem.position, goalOf(world, golem)) / breedOf(golem.kind).speed +
                                 std::abs(turnTo(golem.position)) / degree;
            if (golem.isUp() && golem.health > 0 && ticks < soonest) {
                target = &golem;
                soonest = ticks;
            }
        }
        std::optional<Vector> goal;
        for (const Ember& ember : world.embers) {
            if (collects && ember.ticksLeft > 0 &&
                (!goal || distance(ember.position, player.position) < distance(*goal, player.position))) {
                goal = ember.position;
            }
        }

        Controls controls;
        const Vector way = goal.value_or(Vector{0, 0, 3 * meter});
        if (distance(way, player.position) > 2 * meter) {
            const double bearing = turnTo(way) / degree;
            controls = {.forward = std::abs(bearing) < 67,
                        .back = std::abs(bearing) > 113,
                        .left = bearing > 23 && bearing < 157,
                        .right = bearing < -23 && bearing > -157};
        }
        const Vector aim = target != nullptr ? headOf(*target).center : way + Vector{0, eyeHeight, 0};
        const double turn = turnTo(aim) + shake * degree * std::sin(static_cast<double>(world.tick));
        const double pitch =
            std::atan2(aim.y - eyeHeight, distance(aim, player.position)) * 57.29578 * degree;
        controls.turn = std::clamp<Fixed>(std::lround(turn / patience), -4 * degree, 4 * degree);
        controls.look = std::lround((pitch - player.pitch) / patience);
        controls.shoot = shoots && target != nullptr && std::abs(turn) < 8 * degree &&
                         distance(aim, player.position) < 11 * meter;
        return controls;
    }

    /// Waits on the title, and then plays one night to its end. The world has to be new.
    game::Replay play(game::World& world, int waits = 60) const {
        game::Replay replay;
        const auto hold = [&](const game::Controls& controls, int ticks) {
            for (int tick = 0; tick < ticks; ++tick) {
                game::step(world, controls);
                replay.ticks.push_back(controls);
            }
        };
        hold({}, waits);
        hold({.start = true}, 1);
        while (world.phase == game::Phase::playing) {
            hold(decide(world), patience);
        }
        hold({}, 5 * game::ticksPerSecond);
        replay.checksum = game::checksumOf(world);
        return replay;
    }
};

} // namespace steps::test
