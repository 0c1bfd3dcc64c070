#pragma once

#include "course/course.hpp"

namespace steps {

/// Writes a CMake project with this chapter's program and all that it uses, which needs nothing of the
/// course's checkout. The folder has to be new or empty.
void writeProject(const Course& course, const Unit& chapter, const std::filesystem::path& folder);

} // namespace steps
