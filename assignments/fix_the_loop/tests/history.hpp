// What the CPU knew about each frame, and when, as the trace shows it.
#pragma once

#include "support/trace.hpp"

#include <optional>

namespace steps::test {

/// Each number is a call's position in the trace.
struct FrameHistory {
    std::size_t recorded = 0;
    std::optional<std::size_t> submitted;
    /// The first wait that proved the frame finished.
    std::optional<std::size_t> knownFinished;
    std::vector<std::size_t> retired;
    /// What Show::record() was given, and what the swapchain of the frame's image has, as in "96x64".
    std::string extent;
    std::string swapchainExtent;
};

/// Up to the return of runLoop().
std::vector<FrameHistory> readHistory(const Trace& trace);

} // namespace steps::test
