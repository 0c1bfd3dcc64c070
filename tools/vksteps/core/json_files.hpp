// Every JSON format, in the one file that includes nlohmann-json.
#pragma once

#include "core/grader.hpp"
#include "core/progress.hpp"

#include <map>

namespace steps {

std::string formatUnitsAsJson(const std::vector<Unit>& units,
                              const std::map<std::string, Progress>& progress);
std::string formatResultsAsJson(const Unit& unit, const std::vector<Result>& results);

/// Reads what assignments/shared/rubric.cpp writes. Nothing where a test began and gave no verdict.
std::optional<std::vector<Verdict>> readVerdicts(const std::filesystem::path& file);

} // namespace steps
