#pragma once

#include "35_profiling/profiler.hpp"

namespace steps {

/// The times of the last frames, for each pass.
class Graphs {
public:
    void add(std::span<const PassReport> reports);

    /// Draws the graphs into Dear ImGui's current window.
    void show() const;

    /// Prints a table, with each pass's mean time over all frames, and its counts in the last frame.
    void print() const;

private:
    struct Pass {
        PassReport last;
        /// A ring buffer of times. The oldest is at `frames` modulo its size.
        std::array<float, 90> recent{};
        double total = 0;
        std::size_t frames = 0;
    };

    std::vector<Pass> passes_;
};

} // namespace steps
