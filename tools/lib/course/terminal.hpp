// The little printing that the learner's and the instructor's verbs share.
#pragma once

#include "common/environment.hpp"
#include "course/grader.hpp"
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
    return path.string().find_first_of(" '&()") == std::string::npos ? path.string()
                                                                     : '"' + path.string() + '"';
}

/// The rubric's lines with their points, and then the messages.
void printResult(const Result& result);
/// Each different message once, with the lines that it is about.
void printMessages(const Result& result);

} // namespace steps
