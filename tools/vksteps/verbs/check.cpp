#include "verbs/verbs.hpp"

#include "common/error.hpp"
#include "common/log.hpp"
#include "core/progress.hpp"
#include "core/toml_files.hpp"
#include "core/workspace.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>

namespace steps {

int checkWorkspace(const Course& course, const std::string& folder) {
    const std::filesystem::path workspace = findWorkspace(course, folder);
    const Unit& unit = course.find(readWorkspaceFile(workspace / workspaceFileName));
    if (unit.kind != UnitKind::assignment) {
        throw Error{fmt::format("{} names a chapter, and only assignments have workspaces. Mend its 'unit'.",
                                (workspace / workspaceFileName).string())};
    }
    const Result result = Grader{course, unit, false}.grade(workspace, workspace / "build");
    if (!result.graded) {
        throw Error{result.lines.front().message};
    }

    if (!result.warnings.empty()) {
        logLine(printable(result.warnings));
    }
    printResult(result);
    const Progress progress{.score = result.score().value_or(0), .maxScore = unit.points()};
    fmt::print("\n{}: {}/{} on the visible tests.{}\n", unit.id, progress.score, progress.maxScore,
               result.passed() ? " Grading adds hidden ones, with other inputs." : "");
    try {
        saveProgress(unit, progress);
    } catch (const std::exception& error) {
        logNotice(std::string{"this score was not saved for 'vksteps list': "} + error.what());
    }
    return result.passed() ? exitDone : exitFailed;
}

} // namespace steps
