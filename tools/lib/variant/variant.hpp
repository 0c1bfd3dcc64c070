// Builds a unit with some files replaced: by a learner's, a student's, or those with a planted mistake.
//
// cmake/Exercises.cmake and cmake/Shaders.cmake record the commands that built the course's own. Repeating
// them reuses the precompiled header and the libraries with exactly their flags, and writes nothing to the
// build folder.
#pragma once

#include "process/process.hpp"

#include <future>

namespace steps {

struct Variant {
    /// A recorded command, and the file to use in its place.
    struct Step {
        std::filesystem::path record;
        std::filesystem::path file;
        /// For a source: its object is beside it already.
        bool isMade = false;
    };

    /// Where the compilers run.
    std::filesystem::path scratch;
    /// Each has a source or a shader. What is made of it goes beside it.
    std::vector<Step> compiles;
    /// Each has the program to make.
    std::vector<Step> links;
    /// These come ahead of the recorded flags, and behind them.
    std::vector<std::string> includeFlags;
    std::vector<std::string> compileFlags;
    std::vector<std::string> linkFlags;
    /// Sees each recorded word, and returns the one to use, or an empty one to leave it out.
    std::function<std::string(const std::string&)> adjust;
    /// Runs a tool, and returns its warnings. Where the tool fails it throws, with the words that it is
    /// given.
    std::function<std::string(const Command&, const std::string& failure)> run;
    /// With `deferred`, one tool runs at a time.
    std::launch when = std::launch::async;
};

/// Returns the compilers' warnings.
std::string buildVariant(const Variant& variant);

} // namespace steps
