#include "common/log.hpp"

#include <cstdio>
#include <string>

namespace steps {

void logLine(std::string_view line) {
    // Flushing first keeps the two streams in order when they share a pipe.
    std::fflush(stdout);
    std::fputs((std::string{line} + '\n').c_str(), stderr);
}

void logNotice(std::string_view message) {
    logLine("notice: " + std::string{message});
}

void logError(std::string_view message) {
    logLine("error: " + std::string{message});
}

} // namespace steps
