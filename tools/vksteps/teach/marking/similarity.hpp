#pragma once

#include "marking/marks.hpp"

namespace steps {

/// Submissions that match one another or a solution, whatever their names, comments and layout, with the
/// starter's code left out. The closest come first. The time that it takes grows as the class does.
std::vector<Resemblance> findResemblances(const Course& course, const Unit& unit,
                                          const std::vector<Marked>& submissions);

} // namespace steps
