#include "common/clock.hpp"

namespace steps {

double Clock::seconds() const {
    if (frameLimit_) {
        return static_cast<double>(frames_) / 60;
    }
    return std::chrono::duration<double>{std::chrono::steady_clock::now() - start_}.count();
}

double Stopwatch::milliseconds() const {
    return std::chrono::duration<double, std::milli>{std::chrono::steady_clock::now() - start_}.count();
}

} // namespace steps
