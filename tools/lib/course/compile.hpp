// Builds a learner's files into programs, as a variant of the course's own.
#pragma once

#include "course/course.hpp"
#include "course/submission.hpp"
#include "sandbox/sandbox.hpp"

namespace steps {

/// One learner's version of a unit.
struct Work {
    const Course& course;
    const Unit& unit;
    Sources sources;
    /// Where a debugger is to look for the sources.
    std::filesystem::path folder;
    /// Given where the work is a student's, to be marked. It is then compiled and run in the sandbox.
    std::optional<Isolation> isolation;
    /// Where not empty, it keeps compiled files from one time to the next.
    std::filesystem::path cache;
    /// Nothing matters but whether it is right. Hidden tests run too, and the first failure ends the run.
    bool onlyVerdict = false;
};

/// The learner's own, to be run with their rights. Throws Rejected where a file is missing.
Work ownWork(const Course& course, const Unit& unit, const std::filesystem::path& folder);

struct Compiled {
    std::filesystem::path program;
    /// Only for a chapter, whose tests call the learner's code directly.
    std::filesystem::path tests;
    std::string warnings;

    /// Copies the programs to a folder, where they may be running.
    void keepIn(const std::filesystem::path& folder) const;
};

/// Compiles in `scratch`, an empty folder. Throws Rejected for a mistake in the sources.
Compiled compileSources(const Work& work, const std::filesystem::path& scratch);

} // namespace steps
