// What the simulator finds that validation cannot see.
#pragma once

#include <string>

namespace steps::simulator {

/// `id` names the kind, as in "SIMULATOR-granularity". `text` is one line of plain words. Each kind is
/// reported a few times at most: on standard error, and as a line "id<tab>text" at the end of the file
/// VKSTEPS_REPORT.
void report(const std::string& id, const std::string& text);

} // namespace steps::simulator
