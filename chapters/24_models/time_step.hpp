#pragma once

#include <algorithm>
#include <utility>

namespace steps {

// [begin class]
/// Measures the time from one frame to the next, which is often called delta time.
class TimeStep {
public:
    /// Call it once in each frame, with Frame::seconds. It returns the seconds since the last call.
    float advance(double seconds) {
        // After a pause, as in a debugger or while the window is minimized, nothing should jump.
        constexpr double longest = 0.25;
        return static_cast<float>(std::min(seconds - std::exchange(lastSeconds_, seconds), longest));
    }

private:
    double lastSeconds_ = 0;
};
// [end class]

} // namespace steps
