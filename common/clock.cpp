#include "common/clock.hpp"

#include "common/environment.hpp"

namespace steps {

// `vksteps simulate --frames` sets its limit from outside.
Clock::Clock(std::optional<std::uint32_t> frameLimit)
    : frameLimit_{frameLimit}, fixedStep_{frameLimit || !getEnvironment("VKSTEPS_FRAMES").empty()} {}

double Clock::seconds() const {
    if (fixedStep_) {
        return static_cast<double>(frames_) / 60;
    }
    return std::chrono::duration<double>{std::chrono::steady_clock::now() - start_}.count();
}

double Stopwatch::milliseconds() const {
    return std::chrono::duration<double, std::milli>{std::chrono::steady_clock::now() - start_}.count();
}

} // namespace steps
