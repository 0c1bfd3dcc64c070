#pragma once

#include "course/course.hpp"

namespace steps {

/// From a nudge to nearly the answer. The last is made from the solution: its length, its comments, and the
/// names that it uses.
std::vector<std::string> hintsFor(const Unit& unit, const Region& region);

} // namespace steps
