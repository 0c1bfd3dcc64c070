// What several verbs make of the same arguments.
#pragma once

#include "course/course.hpp"
#include "request.hpp"
#include "sandbox/sandbox.hpp"

namespace steps {

std::size_t chooseJobs(const TeachingArguments& arguments);

/// With the seed that was asked for.
Unit chooseUnit(const Course& course, const TeachingArguments& arguments);

/// Refuses a chapter.
const Unit& findAssignment(const Course& course, const std::string& name);

/// The strongest that works here and hides files, or none. `reasons` receives a line on each stronger one.
Isolation bestIsolation(std::string& reasons);

} // namespace steps
