// What process.cpp shares with posix.cpp and windows.cpp.
#pragma once

#include <string>
#include <string_view>

namespace steps {

/// An ended program's pipe holds less than this many chunks. Any more come from a process that it has left.
constexpr int mostChunksLeft = 64;

/// Adds to what a program has printed. Of a flood, the start and the end are kept.
void appendOutput(std::string& text, std::string_view chunk);

/// As in "signal 11 (Segmentation fault)".
std::string describeSignal(int signal);

} // namespace steps
