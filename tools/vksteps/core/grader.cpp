#include "core/grader.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "core/compile.hpp"
#include "core/json_files.hpp"
#include "formats/text.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

namespace fs = std::filesystem;

std::vector<LineResult> failEveryLine(const Unit& unit, const std::string& message) {
    std::vector<LineResult> lines;
    lines.reserve(unit.rubric.size());
    for (const RubricLine& line : unit.rubric) {
        lines.push_back({.line = line, .message = message});
    }
    return lines;
}

/// A line is earned when all its tests pass. A visible failure says more than a hidden one, so it is
/// preferred.
LineResult judgeLine(const RubricLine& line, const std::vector<Verdict>& verdicts) {
    if (std::ranges::count(verdicts, line.name, &Verdict::line) == 0) {
        throw Error{
            fmt::format("no test judged the rubric line '{}'. Add one, or remove the line.", line.name)};
    }
    for (const bool hidden : {false, true}) {
        for (const Verdict& verdict : verdicts) {
            if (verdict.line == line.name && verdict.hidden == hidden && !verdict.problem.empty()) {
                return {.line = line, .message = verdict.problem};
            }
        }
    }
    return {.line = line, .passed = true};
}

/// A verdict with a problem fails one assertion. Any further failure is a test that broke between verdicts.
bool accountFor(const std::vector<Verdict>& verdicts, const std::vector<TestEvent>& events) {
    return std::ranges::count_if(verdicts, [](const Verdict& verdict) { return !verdict.problem.empty(); }) ==
           std::ranges::count_if(events, [](const TestEvent& event) { return event.failure.has_value(); });
}

} // namespace

std::optional<int> Result::score() const {
    int sum = 0;
    for (const LineResult& result : lines) {
        sum += result.passed ? result.line.points : 0;
    }
    return graded ? std::optional{sum} : std::nullopt;
}

bool Result::passed() const {
    return std::ranges::all_of(lines, &LineResult::passed);
}

Grader::Grader(const Course& course, const Unit& unit, bool withHidden)
    : course_{course}, unit_{unit}, withHidden_{withHidden} {
    prepareUnit(course, unit);
}

void Grader::proveOnSolution() const {
    for (const LineResult& result : grade(unit_.folder / "solution", {}).lines) {
        if (!result.passed) {
            throw Error{
                fmt::format("nobody was graded, since the course's own solution fails on this machine. "
                            "Mend this, and grade again:\n{}",
                            prefixLines(result.message, "    "))};
        }
    }
}

Result Grader::grade(const fs::path& folder, const fs::path& keep) const {
    try {
        const TemporaryFolder scratch;
        const Compiled compiled = compileSources(course_, unit_, folder, scratch.path());
        if (!keep.empty()) {
            compiled.keepIn(keep);
        }
        return {.lines = runTests(compiled.program, keep), .warnings = compiled.warnings};
    } catch (const Rejected& mistake) {
        return {.compiled = false, .lines = failEveryLine(unit_, mistake.what())};
    } catch (const std::exception& failure) {
        return {.graded = false, .lines = failEveryLine(unit_, std::string{"Not graded: "} + failure.what())};
    }
}

std::vector<LineResult> Grader::runTests(const fs::path& program, const fs::path& keep) const {
    const TemporaryFolder scratch;
    const fs::path file = scratch.path() / "verdicts.jsonl";
    const fs::path record = scratch.path() / "record.jsonl";
    // The tests limit each run of the student's program. This limit only catches the tests' own hang.
    const Outcome outcome = runCaptured({
        .words = {(course_.build / "tests" / (unit_.id + "_test")).string(), "--order", "decl",
                  withHidden_ ? "[visible],[hidden]" : "[visible]"},
        .environment = {{"STEPS_PROGRAM", program.string()},
                        {"STEPS_SEED", std::to_string(unit_.seed)},
                        {"STEPS_VERDICTS", file.string()},
                        {"STEPS_RECORD", record.string()},
                        {"STEPS_PICTURES", keep.empty() ? "" : fs::absolute(keep).string()}},
        .timeLimit = std::chrono::minutes{20},
    });
    const std::optional<std::vector<Verdict>> verdicts = readVerdicts(file);
    if (!verdicts || !outcome.exitCode || !accountFor(*verdicts, readTestEvents(record))) {
        throw Error{fmt::format("the tests themselves failed (they {}). Mend this, and try again:\n{}",
                                outcome.ending(), firstLines(outcome.err + outcome.out, 30))};
    }
    std::vector<LineResult> lines;
    lines.reserve(unit_.rubric.size());
    for (const RubricLine& line : unit_.rubric) {
        lines.push_back(judgeLine(line, *verdicts));
    }
    return lines;
}

} // namespace steps
