// Every JSON format of the learner's verbs, in the one file that includes nlohmann-json.
#pragma once

#include "course/exercise.hpp"
#include "course/grader.hpp"
#include "course/progress.hpp"

#include <map>

namespace steps {

std::string formatUnitsAsJson(const Course& course, const std::map<std::string, Progress>& progress,
                              const Unit* next);

/// Reads what assignments/shared/rubric.cpp writes. Nothing where a test began and gave no verdict.
std::optional<std::vector<Verdict>> readVerdicts(const std::filesystem::path& file);
/// What reportWork() has put in that file, if anything.
std::optional<std::uint64_t> readWork(const std::filesystem::path& file);
/// Leaves out a last line that is half written.
std::vector<TestEvent> readTestEvents(const std::filesystem::path& file);

/// Writes build/compile_commands.json in a workspace, where editors look for how its files are compiled.
void writeEditorCommands(const Course& course, const Unit& unit, const std::filesystem::path& workspace);

} // namespace steps
