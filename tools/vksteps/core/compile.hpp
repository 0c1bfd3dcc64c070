// Builds a student's files into a program, by repeating the commands that built the solution.
//
// cmake/Assignments.cmake records those commands. Repeating them reuses the course's precompiled header and
// libraries with exactly their flags, and writes nothing to the course's build folder.
#pragma once

#include "core/course.hpp"
#include "core/submission.hpp"

namespace steps {

struct Compiled {
    std::filesystem::path program;
    std::string warnings;
};

/// Works in `scratch`, an empty folder. Throws Rejected for a mistake in the sources.
Compiled compileSources(const Course& course, const Unit& unit, const Sources& sources,
                        const std::filesystem::path& scratch);

} // namespace steps
