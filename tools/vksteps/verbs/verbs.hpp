// One function and one file for each verb. Each returns the exit code, or throws an Error.
#pragma once

#include "core/course.hpp"
#include "core/grader.hpp"
#include "core/platform.hpp"
#include "core/simulation.hpp"
#include "core/workspace.hpp"

namespace steps {

int listUnits(const Course& course, bool asJson);
[[noreturn]] void runChapter(const Course& course, const std::string& name,
                             const std::vector<std::string>& flags);
[[noreturn]] void testUnits(const Course& course, const std::vector<std::string>& names, bool full);
int simulateProgram(const Course& course, const std::string& profile, const std::string& screenshot,
                    bool samePicture, const SimulationRequest& asked);
int startUnit(const Course& course, const std::string& name, const std::string& folder, bool solved);
int checkWorkspace(const Course& course, const Workspace& workspace);
int watchWorkspace(const Course& course, const Workspace& workspace);
int giveHint(const Course& course, Workspace workspace, const std::string& regionName);
int resetWork(const Course& course, const Workspace& workspace);
int submitWork(const Course& course, const Workspace& workspace, const std::string& archive);
int explainMessage(const Course& course, const std::vector<std::string>& words);
int examineMachine(const Course& course);
int makeProject(const Course& course, const std::string& folder, const std::string& chapter);
/// The instructor's verbs are a program of their own, which a learner never has to wait for.
[[noreturn]] void handOverToTeach(const Course& course, const std::vector<std::string>& words);

/// Each verb's flags, by the verb's name.
using VerbFlags = std::map<std::string, std::vector<std::string>>;
int printCompletion(const Course& course, const VerbFlags& verbs);

/// The rubric's lines with their points, and then the messages.
void printResult(const Result& result);
/// Each different message once, with the lines that it is about.
void printMessages(const Result& result);

enum class Checked { passed, failed, notCompiled };
/// What `check` does and prints, for the verbs that build on it.
Checked checkAndReport(const Course& course, const Workspace& workspace);

} // namespace steps
