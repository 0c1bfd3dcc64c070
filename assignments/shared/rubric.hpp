// What the tests of every assignment share: the program under test, the seed, and the report to the grader.
#pragma once

#include "support/pictures.hpp"
#include "support/run.hpp"

#include <functional>
#include <optional>

namespace steps::test {

struct Problem {
    /// What is wrong and what to do. It must say nothing about the test's input.
    std::string advice;
    /// Sizes, values and the program's own output. Of a hidden test, only the instructor sees them.
    std::string details;
};

/// Nothing is a pass.
using Judgment = std::optional<Problem>;

/// A test case's tag, [visible] or [hidden], must agree with this.
enum class Visibility { visible, hidden };

/// Runs one test of a rubric line, and reports it to Catch2 and to the grader. An exception from `test` is a
/// failure of the grader, and costs the student nothing.
void judge(const std::string& line, Visibility visibility, const std::function<Judgment()>& test);

/// Call it within a test, for a leaderboard on which less is better. Students see the number, so it has to
/// come from a visible input.
void reportWork(std::uint64_t work);

/// The manifest's seed.
std::uint32_t assignmentSeed();

/// For a program's --seed: 1, its default, for a visible test, and one drawn from the manifest's for a hidden
/// test.
std::uint32_t seedFor(Visibility visibility);

/// Runs the student's program, or else the solution of `unit`, under validation and the trace.
Run runSubmission(const std::string& unit, std::vector<std::string> flags,
                  const Environment& environment = {});

/// The same for a program that has no main() of ours, and so gets these arguments and no others.
Run runWholeProgram(const std::string& unit, std::vector<std::string> arguments,
                    const Environment& environment = {});

/// Sentences that put a broken rule of Vulkan before other advice. Empty where validation has found none.
std::string blameMisuse(const Run& run);

/// A crash, a hang or an error.
Judgment howItEnded(const Run& run);

/// Compares within `area`. Where `name` is not empty and the grader names a folder, it saves the expected,
/// actual and difference pictures there.
struct Comparison {
    const Picture& actual;
    const Picture& expected;
    std::function<bool(std::uint32_t x, std::uint32_t y)> area;
    int tolerance = 1;
    std::string name;
};

/// Empty where they agree.
std::string describeDifference(const Comparison& comparison);

} // namespace steps::test
