#pragma once

#include "common/environment.hpp"
#include "process/process.hpp"

#include <filesystem>
#include <string>

namespace steps {

enum class Ink { red = 31, green = 32 };

/// Plain where standard output is no terminal, or NO_COLOR is set.
inline std::string inked(Ink ink, const std::string& text) {
    const bool plain =
        !isTerminal(stdout) || !getEnvironment("NO_COLOR").empty() || getEnvironment("TERM") == "dumb";
    return plain ? text : "\033[" + std::to_string(static_cast<int>(ink)) + 'm' + text + "\033[0m";
}

/// As it would be typed in a shell.
inline std::string typed(const std::filesystem::path& path) {
    return path.string().find(' ') == std::string::npos ? path.string() : '"' + path.string() + '"';
}

} // namespace steps
