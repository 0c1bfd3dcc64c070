// What process.cpp shares with posix.cpp and windows.cpp.
#pragma once

#include <string>
#include <string_view>

namespace steps {

/// Adds to what a program has printed. False where that is full already.
bool appendOutput(std::string& text, std::string_view chunk);

/// As in "signal 11 (Segmentation fault)".
std::string describeSignal(int signal);

} // namespace steps
