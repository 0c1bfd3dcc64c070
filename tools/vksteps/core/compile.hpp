// Builds a learner's files into programs, by repeating the commands that built the course's own.
//
// cmake/Assignments.cmake and cmake/Exercises.cmake record those commands. Repeating them reuses the course's
// precompiled header and libraries with exactly their flags, and writes nothing to the course's build folder.
#pragma once

#include "core/course.hpp"
#include "core/submission.hpp"

namespace steps {

struct Compiled {
    std::filesystem::path program;
    /// Only for a chapter, whose tests call the learner's code directly.
    std::filesystem::path tests;
    std::string warnings;

    /// Copies the programs to a folder, where they may be running.
    void keepIn(const std::filesystem::path& folder) const;
};

/// Brings the course's side of a unit up to date.
void prepareUnit(const Course& course, const Unit& unit);

/// Compiles the sources of `folder` in `scratch`, an empty folder. Throws Rejected for a mistake in them.
Compiled compileSources(const Course& course, const Unit& unit, const std::filesystem::path& folder,
                        const std::filesystem::path& scratch);

} // namespace steps
