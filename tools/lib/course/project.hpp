// What `vksteps new` writes: a CMake project that needs nothing of the course's checkout.
// docs/own-project.md describes it, and project/ has the templates.
#pragma once

#include "course/course.hpp"

namespace steps {

struct Project {
    std::filesystem::path folder;
    /// Of the program and of its CMake target.
    std::string name;
    /// The example's name, or the chapter's id.
    std::string origin;
    bool isFromExample = false;
    /// For its README: the lines that configure, build and run it on this machine.
    std::string commands;
};

std::vector<std::string> exampleNames(const Course& course);

/// The folder's name, changed only as far as a program and a CMake target need. Throws an Error where CMake
/// could not build in that folder.
std::string programNameFor(const std::filesystem::path& folder);

/// The folder has to be new or empty.
void writeProject(const Course& course, const Project& project);

} // namespace steps
