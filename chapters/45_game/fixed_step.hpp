#pragma once

namespace steps::game {

constexpr int ticksPerSecond = 60;

/// Turns frames of any length into ticks of one length.
class FixedStep {
public:
    /// Adds a frame's time, and returns how many ticks are now due.
    int advance(double deltaSeconds);

    /// The time that is left over, as a part of a tick: from 0 up to 1.
    [[nodiscard]] float alpha() const { return static_cast<float>(accumulator_); }

private:
    /// Time that has passed and that no tick has covered yet, in ticks.
    double accumulator_ = 0;
};

} // namespace steps::game
