// Finds its way about Canvas's gradebook and Moodle's grading worksheet, in any language.
#pragma once

#include "reports/sheet.hpp"

#include <optional>

namespace steps {

struct GradebookLayout {
    /// "canvas" or "moodle".
    std::string platform;
    const Sheet::Row* header = nullptr;
    /// Each with the student's number on the platform.
    std::vector<std::pair<const Sheet::Row*, std::string>> students;
    std::size_t markColumn = 0;
    /// The cell that says what full marks are, or empty.
    std::string fullMarks;
};

/// `column` is the heading that was asked for, or empty. Canvas's is else found by one of `unitNames`. Throws
/// a message that lacks only the file's name.
GradebookLayout findLayout(const Sheet& sheet, const std::string& column,
                           const std::vector<std::string>& unitNames);

/// As in 100, 12.5 or 12,50. Nothing for 1,000, which could be either of two numbers.
std::optional<double> parseMark(const std::string& text);

} // namespace steps
