// What surrounds every chapter: its flags, its errors and its exit code.
#pragma once

#include "common/options.hpp"

#include <atomic>
#include <functional>
#include <string>
#include <vector>

namespace steps {

/// How many warnings and errors validation has reported. Atomic, since any thread may report one.
using Findings = std::atomic<unsigned>;

enum class Output {
    text,    ///< prints, and needs no window
    surface, ///< prints what it finds out about a window
    frames,  ///< draws in a window
};

struct Program {
    /// The first line of --help.
    std::string summary;
    Output output = Output::frames;
    std::vector<Flag> flags;
    std::vector<Switch> switches;

    /// Reads the flags, calls `chapter` and returns the exit code. No exception gets past it.
    int run(int argc, const char* const* argv,
            const std::function<void(const Options&, Findings&)>& chapter) const;
};

} // namespace steps
