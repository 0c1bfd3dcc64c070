#pragma once

#include "45_game/replay.hpp"

#include <functional>
#include <span>

namespace steps::game {

/// Runs one tick. The program passes step().
using Advance = std::function<void(World&, const Controls&)>;

/// Whichever worlds of the replay seek() needs.
std::vector<World> takeSnapshots(const Replay& replay, const Advance& advance);

/// Changes one world of the replay into the one at `tick`. `snapshots` are what takeSnapshots() returned.
void seek(World& world, std::int64_t tick, const Replay& replay, std::span<const World> snapshots,
          const Advance& advance);

} // namespace steps::game
