#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace steps {

/// Time for animation, and the count of presented frames.
///
/// With a frame limit (--frames), frame N is drawn at (N - 1) / 60 seconds, so it is always the same picture.
class Clock {
public:
    explicit Clock(std::optional<std::uint32_t> frameLimit);

    /// The time to draw the next frame at.
    [[nodiscard]] double seconds() const;
    [[nodiscard]] bool finished() const { return frameLimit_ && frames_ >= *frameLimit_; }
    [[nodiscard]] std::uint64_t frames() const { return frames_; }

    /// Call it once for each frame that was presented.
    void tick() { ++frames_; }

private:
    std::optional<std::uint32_t> frameLimit_;
    bool fixedStep_;
    std::uint64_t frames_ = 0;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Measures real time since it was made.
class Stopwatch {
public:
    [[nodiscard]] double milliseconds() const;

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace steps
