// Finds its way about Canvas's gradebook and Moodle's grading worksheet, in any language. Each function
// throws a message that lacks only the file's name.
#pragma once

#include "gradebook/sheet.hpp"

namespace steps {

struct GradebookLayout {
    /// "canvas" or "moodle".
    std::string platform;
    const Sheet::Row* header = nullptr;
    std::size_t idColumn = 0;
    /// Each with the student's number on the platform.
    std::vector<std::pair<const Sheet::Row*, std::string>> students;
    std::size_t markColumn = 0;
    /// The cell that says what full marks are, or empty.
    std::string fullMarks;

    [[nodiscard]] std::optional<std::size_t> columnCalled(const std::string& name) const;
    /// Whether the platform takes what a person types there.
    [[nodiscard]] bool isForTyping(std::size_t column) const;
};

/// All but the last two fields.
GradebookLayout findStudents(const Sheet& sheet);

/// `column` is the heading that was asked for, or empty. Canvas's is else found by one of `unitNames`.
GradebookLayout findLayout(const Sheet& sheet, const std::string& column,
                           const std::vector<std::string>& unitNames);

} // namespace steps
