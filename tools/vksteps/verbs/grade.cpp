#include "verbs/verbs.hpp"

#include "common/error.hpp"
#include "common/log.hpp"
#include "core/json_files.hpp"
#include "core/submission.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

void printTable(const Unit& unit, const std::vector<Result>& results) {
    std::size_t width = std::string_view{"student"}.size();
    for (const Result& result : results) {
        width = std::max(width, result.student.size());
        if (!result.passed()) {
            fmt::print("== {}\n", printable(result.student));
            printResult(result);
            fmt::print("\n");
        }
    }
    fmt::print("{:{}}  score\n", "student", width);
    for (const Result& result : results) {
        const std::optional<int> score = result.score();
        fmt::print("{:{}}  {}\n", printable(result.student), width,
                   score ? fmt::format("{}/{}", *score, unit.points()) : "not graded");
    }
}

} // namespace

int gradeSubmissions(const Course& course, const std::string& name, const std::vector<std::string>& paths,
                     bool asJson) {
    const Unit& unit = course.find(name);
    if (unit.kind != UnitKind::assignment) {
        throw Error{unit.id + " is a chapter, and grade takes an assignment. Run 'vksteps list' to see them.",
                    exitUsage};
    }
    const std::vector<Submission> submissions = findSubmissions(unit, paths);
    logNotice(
        "grading is not sandboxed: submissions are compiled and run with all your rights. Grade code that "
        "you do not trust in a throwaway virtual machine.");
    const Grader grader{course, unit, true};
    grader.proveOnSolution();

    std::vector<Result> results;
    for (const Submission& submission : submissions) {
        logLine(
            fmt::format("[{}/{}] {}", results.size() + 1, submissions.size(), printable(submission.student)));
        results.push_back(grader.grade(submission.path, {}));
        results.back().student = submission.student;
    }
    if (asJson) {
        fmt::print("{}", formatResultsAsJson(unit, results));
    } else {
        printTable(unit, results);
    }
    if (const auto count = std::ranges::count(results, false, &Result::graded); count > 0) {
        throw Error{fmt::format(
            "{} submission(s) could not be graded, and have no score. Their results say why.", count)};
    }
    return exitDone;
}

} // namespace steps
