// One function and one file for each verb. Each returns the exit code, or throws an Error.
#pragma once

#include "core/course.hpp"
#include "core/grader.hpp"
#include "core/simulation.hpp"

namespace steps {

int listUnits(const Course& course, bool asJson);
[[noreturn]] void runChapter(const Course& course, const std::string& name,
                             const std::vector<std::string>& flags);
[[noreturn]] void testUnits(const Course& course, const std::vector<std::string>& names, bool full);
int simulateProgram(const Course& course, const std::string& profile, const std::string& screenshot,
                    bool samePicture, const SimulationRequest& asked);
int startUnit(const Course& course, const std::string& name, const std::string& folder, bool solved);
int checkWorkspace(const Course& course, const std::string& folder);
int gradeSubmissions(const Course& course, const std::string& name, const std::vector<std::string>& paths,
                     bool asJson);

/// The rubric's lines with their points, and then each different message once.
void printResult(const Result& result);

} // namespace steps
