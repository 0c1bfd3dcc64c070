#include "45_game/fixed_step.hpp"

namespace steps::game {

// [begin advance]
int FixedStep::advance(double deltaSeconds) {
    accumulator_ += deltaSeconds * ticksPerSecond;
    const int due = static_cast<int>(accumulator_);
    accumulator_ -= due;
    return due;
}
// [end advance]

} // namespace steps::game
