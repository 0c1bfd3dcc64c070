// Recorded input, and its text form. The lesson describes the format.
#pragma once

#include "45_game/world.hpp"

#include <string>
#include <vector>

namespace steps::game {

constexpr std::size_t mostReplayTicks = std::size_t{4} * 3600 * ticksPerSecond;

// [begin replay]
struct Replay {
    /// One for each tick, from a new World on.
    std::vector<Controls> ticks;
    /// What checksumOf() gave after the last tick. A replay that is written by hand needs none.
    std::optional<std::uint32_t> checksum;
};
// [end replay]

std::string formatReplay(const Replay& replay);

/// Throws an Error that gives `name`, the line and the cause.
Replay parseReplay(std::string_view text, const std::string& name);

} // namespace steps::game
