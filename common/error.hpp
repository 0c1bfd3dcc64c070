#pragma once

#include <stdexcept>
#include <string>

namespace steps {

/// The exit codes of every program in the course.
enum ExitCode { exitDone = 0, exitFailed = 1, exitUsage = 2, exitFindings = 3, exitUnsupported = 77 };

/// Ends the program with one message, which names the cause and then the next step.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& message, ExitCode code = exitFailed)
        : std::runtime_error{message}, code_{code} {}

    [[nodiscard]] ExitCode exitCode() const { return code_; }

private:
    ExitCode code_;
};

/// Nothing is broken, but this GPU or this build lacks what the chapter teaches.
class Unsupported : public Error {
public:
    explicit Unsupported(const std::string& message) : Error{message, exitUnsupported} {}
};

} // namespace steps
