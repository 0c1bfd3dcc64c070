#include "challenge/timeline.hpp"

#include <algorithm>

namespace steps::game {

std::vector<World> takeSnapshots(const Replay& replay, const Advance& advance) {
    World world;
    std::vector<World> snapshots(1, world);
    for (const Controls& controls : replay.ticks) {
        advance(world, controls);
        if (world.tick % 100 == 0) {
            snapshots.push_back(world);
        }
    }
    return snapshots;
}

void seek(World& world, std::int64_t tick, const Replay& replay, std::span<const World> snapshots,
          const Advance& advance) {
    const auto goal = std::clamp<std::int64_t>(tick, 0, std::ssize(replay.ticks));
    const World& snapshot = *std::prev(std::ranges::upper_bound(snapshots, goal, {}, &World::tick));
    if (world.tick > goal || world.tick < snapshot.tick) {
        world = snapshot;
    }
    while (world.tick < goal) {
        advance(world, replay.ticks[world.tick]);
    }
}

} // namespace steps::game
