#pragma once

#include "35_profiling/profiler.hpp"

namespace steps {

/// The times of the last frames, for each pass.
class Graphs {
public:
    void add(std::span<const PassReport> reports);

    /// Into Dear ImGui's current window.
    void show() const;

    /// A table, with the mean times of all frames and the counts of the last.
    void print() const;

private:
    struct Pass {
        PassReport last;
        /// A ring, whose oldest is at `frames` modulo its size.
        std::array<float, 90> recent{};
        double total = 0;
        std::size_t frames = 0;
    };

    std::vector<Pass> passes_;
};

} // namespace steps
