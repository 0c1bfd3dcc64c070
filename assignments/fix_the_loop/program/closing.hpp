// Stands in for a user who closes the window. It works on Linux, through the linker: see assignment.cmake.
#pragma once

#include <cstdint>
#include <string>

namespace steps {

#ifdef __linux__
constexpr bool canCloseWindow = true;
#else
constexpr bool canCloseWindow = false;
#endif

/// With "drawing", the user closes the window after this many frames.
constexpr std::uint64_t framesBeforeClosing = 3;

/// `moment` is "never", "drawing", or "minimized", which is when the program first waits for events. As with
/// a real window, isOpen() knows of it only once the events have been fetched.
void closeWindowWhile(const std::string& moment);

void countFrameForClosing();

} // namespace steps
