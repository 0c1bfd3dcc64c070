// Turns a folder of sources into points. `check` and `grade` differ only in which tests they ask for.
#pragma once

#include "core/course.hpp"

#include <optional>

namespace steps {

/// What one test reported.
struct Verdict {
    std::string line;
    bool hidden = false;
    /// Empty for a pass.
    std::string problem;
};

struct LineResult {
    RubricLine line;
    bool passed = false;
    std::string message;
};

struct Result {
    std::string student;
    /// False where the grader failed. There is then no score, and each line's message says why.
    bool graded = true;
    bool compiled = true;
    std::vector<LineResult> lines;
    std::string warnings;

    [[nodiscard]] std::optional<int> score() const;
    [[nodiscard]] bool passed() const;
};

class Grader {
public:
    /// Builds the unit's tests and libraries.
    Grader(const Course& course, const Unit& unit, bool withHidden);

    /// Throws unless the solution gets full marks here. Otherwise a machine with no driver would fail a
    /// class.
    void proveOnSolution() const;

    /// `keep`, unless empty, receives the program and the pictures of failed visible tests.
    [[nodiscard]] Result grade(const std::filesystem::path& folder, const std::filesystem::path& keep) const;

private:
    [[nodiscard]] std::vector<LineResult> runTests(const std::filesystem::path& program,
                                                   const std::filesystem::path& keep) const;

    const Course& course_;
    const Unit& unit_;
    bool withHidden_;
};

} // namespace steps
