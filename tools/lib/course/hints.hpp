#pragma once

#include "course/course.hpp"

namespace steps {

/// From a nudge to nearly the answer. The last is made from the solution: its length, its comments, and the
/// names that it uses.
std::vector<std::string> hintsFor(const Unit& unit, const Region& region);

/// The part that a failure seems to be about, or null: the one that it names, or else the first whose code is
/// in the section of the lesson that it names.
const Region* regionBehind(const Course& course, const Unit& unit, const std::string& failure);

} // namespace steps
