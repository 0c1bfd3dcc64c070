// Runs any GLFW program with no display, and plays its user. See headless_glfw.cpp.
#pragma once

#include "support/environment.hpp"

#include <cstdint>

namespace steps::test {

/// What happens to the program's window.
struct WindowScript {
    /// The user closes the window once so many frames have been presented.
    std::uint32_t frames = 1;
    /// More than 1 on a dense screen.
    std::uint32_t pixelsPerUnit = 1;
    /// The desktop gives a new window this size, as a tiling one does. With 0, the program chooses.
    std::uint32_t firstWidth = 0;
    std::uint32_t firstHeight = 0;
    /// The user gives the window this size, in units, after the first frame. With 0, it keeps its own.
    std::uint32_t newWidth = 0;
    std::uint32_t newHeight = 0;
};

/// For runObserved(), on that profile. A program that does not see its window close is ended a few frames
/// later.
Environment inHeadlessWindow(const WindowScript& script, const std::string& profile = "");

} // namespace steps::test
