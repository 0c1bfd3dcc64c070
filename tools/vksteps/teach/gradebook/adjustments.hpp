// The instructor's own file of overrides, penalties and choices. docs/adjustments.md has its format.
#pragma once

#include "course/course.hpp"
#include "marking/marks.hpp"

namespace steps {

/// A score may have a bonus, but one past this many times full marks is a slip.
constexpr double mostOverFullMarks = 1.5;

/// As in 10, 10% or 10%/day.
struct Amount {
    double number = 0;
    bool isPercent = false;
    bool isDaily = false;
    /// As in "else 0", for a score that counts only while the tests give none.
    bool isFallback = false;

    bool operator==(const Amount&) const = default;
};

/// One row.
struct Adjustment {
    std::size_t line = 0;
    std::string student;
    std::optional<Amount> score;
    std::optional<Amount> penalty;
    /// In hours, and infinite for "yes".
    std::optional<double> extension;
    std::vector<std::string> files;
    std::vector<std::string> rows;
    std::string comment;
};

class Adjustments {
public:
    /// A file that is not there has no rows. `file` may be empty.
    Adjustments(std::filesystem::path file, const Course& course, std::string unit);

    /// Those of this unit that ask for anything.
    [[nodiscard]] const std::vector<Adjustment>& rows() const { return rows_; }

    /// Adds what `more` says. Fails where the two disagree.
    void combine(Adjustment& adjustment, const Adjustment& more) const;
    [[noreturn]] void fail(const Adjustment& row, const std::string& cause) const;

    /// As in "To keep it, add this line to adjustments.csv", and then that line, in the file's own layout.
    [[nodiscard]] std::string remedy(const std::string& purpose, const std::string& student,
                                     const std::string& column, const std::string& value) const;

    /// Writes the file, with an empty row for each, unless it is there. It is never written again.
    void begin(const std::vector<Marked>& submissions) const;

private:
    [[nodiscard]] std::string lineFor(const std::map<std::string, std::string>& cells) const;

    std::filesystem::path file_;
    std::string unit_;
    std::vector<std::string> columns_;
    char separator_ = ',';
    std::vector<Adjustment> rows_;
};

} // namespace steps
