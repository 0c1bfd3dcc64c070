// Turns an assignment's sources into points. `grade` differs from `check` in the hidden tests and the
// sandbox.
#pragma once

#include "course/compile.hpp"

#include <optional>

namespace steps {

/// What one test reported.
struct Verdict {
    std::string line;
    bool hidden = false;
    /// Empty for a pass.
    std::string problem;
    /// What a hidden test saw, which only an instructor may read.
    std::string details;
    /// The limit that the program was stopped at, as in "20 seconds", or nothing.
    std::string limit;
};

struct LineResult {
    RubricLine line;
    bool passed = false;
    std::string message;
    /// It passed its visible tests, and the message is about a hidden one.
    bool hidden = false;
    /// PNG files. Each name ends in .expected.png, .actual.png or .difference.png.
    std::vector<std::filesystem::path> pictures;
    /// As in a Verdict.
    std::string details;
    std::string limit;
};

/// What a result was reached on. Both are empty where no test was run, and in the marks of older releases.
struct Testbed {
    std::string driver;
    std::string layer;

    [[nodiscard]] std::string sentence() const {
        return driver.empty() ? "" : "Judged on " + driver + ", with " + layer + '.';
    }
};

/// Asks the driver and the validation layer that tests run on.
Testbed currentTestbed(const Course& course);

struct Result {
    /// False where the grader failed. There is then no score, and each line's message says why.
    bool graded = true;
    bool compiled = true;
    std::vector<LineResult> lines;
    std::string warnings;
    /// What is correct, but could be better.
    std::vector<std::string> notes;
    /// The tests that need more than this machine has, each with the reason. They have no line.
    std::vector<std::string> unchecked;
    /// For a leaderboard, where the assignment counts it and every line is earned. Less is better.
    std::optional<std::uint64_t> work;
    Testbed testbed;

    [[nodiscard]] std::optional<int> score() const;
    [[nodiscard]] bool passed() const;
};

/// Every line lost, since the sources are missing or do not compile.
Result rejectedResult(const std::vector<RubricLine>& rubric, const std::string& cause);
/// No score, since the grader failed.
Result ungradedResult(const std::vector<RubricLine>& rubric, const std::string& cause);

/// Throws Rejected where the sources do not compile, and anything else where the tests or the machine fail.
/// `keep` receives the pictures of failed visible tests, and a learner's own program.
Result gradeAssignment(const Work& work, const std::filesystem::path& keep);

/// Runs the visible tests on the solution, and saves in `folder` what their oracles say. With that, the tests
/// of a students' edition need no oracle: see assignments/shared/answers.hpp.
void recordAnswers(const Course& course, const Unit& unit, const std::filesystem::path& folder);

} // namespace steps
