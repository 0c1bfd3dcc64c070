// Runs a program from an empty folder under an Observer, and returns all that it did.
#pragma once

#include "process/process.hpp"
#include "support/observer.hpp"

namespace steps::test {

struct Run {
    std::string commandLine;
    Outcome outcome;
    Findings findings;
    Trace trace;
    /// The last presented frame.
    std::optional<Picture> screenshot;
    bool madeInstance = false;

    /// It exited with 0, and validation was silent.
    Verdict clean() const;
    Verdict exitedWith(int code) const;
    /// The screenshot. Where there is none, the test fails.
    [[nodiscard]] const Picture& picture() const;
    /// The command, how it ended and what it printed.
    [[nodiscard]] std::string describe() const;
};

/// Runs bin/<id>. Adds `--headless` and `--validation strict`, unless the environment names a display or the
/// flags name a mode. Validation is forced on from outside, except under `--validation off`. The
/// trace is in the taught form.
Run runChapter(const std::string& id, std::vector<std::string> flags = {},
               const Environment& environment = {});

/// Runs the C twin, bin/c/<id>. Adds `--headless`, unless the environment names a display.
Run runTwin(const std::string& id, std::vector<std::string> flags = {}, const Environment& environment = {});

/// Runs any Vulkan program as it is. Where the command names no directory, it gets an empty one. `start`, if
/// given, takes the place of runCaptured.
Run runObserved(Command command, const std::function<Outcome(const Command&)>& start = {});

/// Skips the test where the program exited with 77, with the program's own reason.
void skipIfUnsupported(const Run& run);

} // namespace steps::test
