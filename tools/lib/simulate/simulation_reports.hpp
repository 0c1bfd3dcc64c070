// What `vksteps simulate` found, for people and for programs. docs/simulate-in-ci.md has the formats.
#pragma once

#include "simulate/examiner.hpp"

#include <span>

namespace steps {

/// A profile's row of the table, and one more for each further thing that went wrong.
std::string formatRows(const Examination& examination);
/// What follows the table: each finding once with its profiles, and what was left unchecked.
std::string formatDetails(std::span<const Examination> examinations, bool withLastWords);
/// All of one run, with the known findings and the program's output.
std::string formatLog(const Examination& examination);

std::string formatExaminationsAsJson(const SimulationRequest& request,
                                     const std::vector<Examination>& examinations);
std::string formatExaminationsAsJunit(const SimulationRequest& request,
                                      const std::vector<Examination>& examinations);

} // namespace steps
