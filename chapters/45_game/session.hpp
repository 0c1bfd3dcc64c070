#pragma once

#include "45_game/replay.hpp"

#include <functional>

namespace steps::game {

// [begin moment]
/// The time that a frame shows: `alpha` of the way from one tick to the next.
struct Moment {
    const World& previous;
    const World& current;
    float alpha = 1;
};
// [end moment]

/// Runs the rules at a fixed rate, with input from the player or from a replay.
class Session {
public:
    /// With a replay, the player's input is ignored, and time stops at its end.
    explicit Session(std::optional<Replay> replay = std::nullopt, bool records = false)
        : replay_{std::move(replay)}, records_{records} {}

    /// Runs the ticks that are due, and calls `readPlayer` once for each. It throws an Error if a replay ends
    /// with another checksum than it was recorded with.
    void advance(double deltaSeconds, const std::function<Controls()>& readPlayer);

    [[nodiscard]] const World& world() const { return current_; }
    [[nodiscard]] Moment moment() const { return {previous_, current_, hasEnded() ? 1 : clock_.alpha()}; }
    /// All input so far, up to mostReplayTicks, if the session records.
    [[nodiscard]] const Replay& recording() const { return recording_; }

private:
    [[nodiscard]] bool hasEnded() const;

    std::optional<Replay> replay_;
    bool records_;
    Replay recording_;
    FixedStep clock_;
    World previous_;
    World current_;
};

} // namespace steps::game
