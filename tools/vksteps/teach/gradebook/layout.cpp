#include "gradebook/layout.hpp"

#include "common/error.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

using Row = Sheet::Row;
using Columns = std::vector<std::size_t>;

Columns columnsWhere(const Row& header, const auto& fits) {
    Columns columns;
    for (std::size_t column = 0; column < header.cells.size(); ++column) {
        if (fits(header[column])) {
            columns.push_back(column);
        }
    }
    return columns;
}

Columns columnsCalled(const Row& header, const std::string& name) {
    return columnsWhere(header,
                        [&](const std::string& heading) { return lettersOf(heading) == lettersOf(name); });
}

/// The digits at the end of "Participant 1234", in any language. Empty where it is not like that.
std::string participantOf(const std::string& cell) {
    const std::size_t lastLetter = cell.find_last_not_of("0123456789");
    return lastLetter == std::string::npos ? "" : cell.substr(lastLetter + 1);
}

/// A spreadsheet may have made 101.0 of it. Empty where it is no number.
std::string canvasIdOf(const std::string& cell) {
    const std::optional<std::uint64_t> id =
        parseWholeNumber(cell.ends_with(".0") ? cell.substr(0, cell.size() - 2) : cell);
    return id ? std::to_string(*id) : "";
}

/// "Blur" for Canvas's "Blur (1234)". Empty for a column that is no assignment's.
std::string assignmentOf(const std::string& heading) {
    const std::size_t open = heading.rfind('(');
    const bool hasNumber = open != std::string::npos && heading.ends_with(')') &&
                           parseWholeNumber(heading.substr(open + 1, heading.size() - open - 2));
    return hasNumber ? heading.substr(0, open) : "";
}

std::size_t theOnly(const Columns& found, const Row& header, const std::string& what) {
    if (found.size() == 1) {
        return found.front();
    }
    Columns choices =
        columnsWhere(header, [](const std::string& heading) { return !assignmentOf(heading).empty(); });
    if (choices.empty()) {
        choices = columnsWhere(header, [](const std::string& heading) { return !heading.empty(); });
    }
    std::string flags;
    for (const std::size_t column : choices) {
        flags += fmt::format("\n    --column '{}'", replaceAll(header[column], "'", "'\\''"));
    }
    throw Error{fmt::format("has {} {}, so nothing was written. This needs your decision. Add one of:{}",
                            found.empty() ? "no column" : "several columns", what, flags)};
}

std::size_t columnAskedFor(const Row& header, const std::string& name) {
    // "Lab 1.1" and "Lab 11" have the same letters.
    Columns found = columnsWhere(header, [&](const std::string& heading) {
        return heading == name || assignmentOf(heading) == name + ' ';
    });
    if (found.empty()) {
        found = columnsWhere(header, [&](const std::string& heading) {
            return lettersOf(heading) == lettersOf(name) ||
                   lettersOf(assignmentOf(heading)) == lettersOf(name);
        });
    }
    return theOnly(found, header, "called '" + name + "'");
}

bool everyStudent(const GradebookLayout& layout, std::size_t column, const auto& fits) {
    return std::ranges::all_of(layout.students,
                               [&](const auto& student) { return fits((*student.first)[column]); });
}

/// "A1: Pick GPU" names pick_gpu. "Quiz on pick_gpu" and "pick_gpu, part 2" may be something else.
bool namesUnit(const std::string& heading, const std::string& unit) {
    static const std::set<std::string> labels{"",         "a",        "assignment", "ex",
                                              "exercise", "homework", "hw",         "lab",
                                              "mp",       "p",        "pa",         "programmingassignment",
                                              "project",  "ps",       "task",       "week"};
    // A heading with no number is that of a new assignment, or of a total.
    std::string letters = lettersOf(assignmentOf(heading).empty() ? heading : assignmentOf(heading));
    if (lettersOf(unit).empty() || !letters.ends_with(lettersOf(unit))) {
        return false;
    }
    letters.resize(letters.size() - lettersOf(unit).size());
    return labels.contains(letters.substr(0, letters.find_last_not_of("0123456789") + 1));
}

void findCanvasMarks(GradebookLayout& layout, const Sheet& sheet, const std::string& column,
                     const std::vector<std::string>& unitNames) {
    const Row& header = *layout.header;
    const auto isOurs = [&](const std::string& heading) {
        return std::ranges::any_of(unitNames,
                                   [&](const std::string& name) { return namesUnit(heading, name); });
    };
    layout.markColumn = column.empty() ? theOnly(columnsWhere(header, isOurs), header,
                                                 "that can only be for " + unitNames.front())
                                       : columnAskedFor(header, column);
    const auto isEmpty = [](const std::string& cell) { return cell.empty(); };
    if (assignmentOf(header[layout.markColumn]).empty() &&
        !everyStudent(layout, layout.markColumn, isEmpty)) {
        throw Error{"has no assignment in its column '" + header[layout.markColumn] +
                    "'. Name another with --column."};
    }
    for (const Row* row = &header + 1; row <= &sheet.rows().back(); ++row) {
        // Where the label is translated, the row is known by its place: it has numbers, and precedes the
        // students.
        const bool isAbove = row < layout.students.front().first && (*row)[layout.idColumn].empty();
        if (canvasIdOf((*row)[layout.idColumn]).empty() &&
            (!columnsCalled(*row, "Points Possible").empty() ||
             (isAbove && sheet.number((*row)[layout.markColumn])))) {
            layout.fullMarks = (*row)[layout.markColumn];
        }
    }
}

/// Moodle puts the maximum right after the grade, and it is the last column with one number all the way down.
Columns findMoodleMaximum(const GradebookLayout& layout, const Sheet& sheet) {
    Columns found = columnsCalled(*layout.header, "Maximum Grade");
    for (std::size_t column = layout.header->cells.size(); found.empty() && column-- > 2;) {
        const std::optional<double> first = sheet.number((*layout.students.front().first)[column]);
        if (first && everyStudent(layout, column,
                                  [&](const std::string& cell) { return sheet.number(cell) == first; })) {
            found = {column};
        }
    }
    return found;
}

void findMoodleMarks(GradebookLayout& layout, const Sheet& sheet, const std::string& column) {
    const Row& header = *layout.header;
    if (layout.columnCalled("Scale")) {
        throw Error{
            "grades on a scale of words. Set the assignment to points in Moodle, and download it again."};
    }
    const Columns maximum = findMoodleMaximum(layout, sheet);
    Columns grade = column.empty() ? columnsCalled(header, "Grade") : Columns{columnAskedFor(header, column)};
    if (grade.empty() && !maximum.empty() &&
        everyStudent(layout, maximum.front() - 1,
                     [&](const std::string& cell) { return cell.empty() || sheet.number(cell); })) {
        grade = {maximum.front() - 1};
    }
    layout.markColumn = theOnly(grade, header, "that is clearly the grade");
    if (!maximum.empty() && maximum.front() != layout.markColumn) {
        layout.fullMarks = (*layout.students.front().first)[maximum.front()];
        if (!everyStudent(layout, maximum.front(), [&](const std::string& cell) {
                return sheet.number(cell) == sheet.number(layout.fullMarks);
            })) {
            throw Error{"does not give everyone the same maximum grade. Download it again."};
        }
    }
}

GradebookLayout withStudents(const Sheet& sheet, GradebookLayout layout) {
    for (const Row* row = layout.header + 1; row <= &sheet.rows().back(); ++row) {
        const std::string id =
            (layout.platform == "canvas" ? canvasIdOf : participantOf)((*row)[layout.idColumn]);
        if (!id.empty()) {
            layout.students.emplace_back(row, id);
        }
    }
    if (layout.students.empty()) {
        throw Error{"lists no student. Download it again."};
    }
    return layout;
}

} // namespace

std::optional<std::size_t> GradebookLayout::columnCalled(const std::string& name) const {
    const Columns found = columnsCalled(*header, name);
    return found.empty() ? std::nullopt : std::optional{found.front()};
}

bool GradebookLayout::isForTyping(std::size_t column) const {
    const std::string heading = (*header)[column];
    const auto has = [&](const char* stem) { return lowerCase(heading).find(stem) != std::string::npos; };
    const bool isForComments = column > markColumn && (has("feedback") || has("omment") || has("oment"));
    return column == markColumn || (platform == "canvas" ? !assignmentOf(heading).empty() : isForComments);
}

GradebookLayout findStudents(const Sheet& sheet) {
    // There may be a title above the headings.
    for (const Row& row : sheet.rows()) {
        if (const Columns identifier = columnsCalled(row, "Identifier"); !identifier.empty()) {
            return withStudents(sheet, {"moodle", &row, identifier.front()});
        }
        if (const Columns id = columnsCalled(row, "ID"); !id.empty() && row.cells.size() > 2) {
            // In German, that is Moodle's heading too, but there it never stands over a bare number.
            const bool isCanvas = std::ranges::any_of(
                sheet.rows(), [&](const Row& other) { return !canvasIdOf(other[id.front()]).empty(); });
            return withStudents(sheet, {isCanvas ? "canvas" : "moodle", &row, id.front()});
        }
    }
    for (const Row& row : sheet.rows()) {
        if (&row != &sheet.rows().back() && row.cells.size() >= 5 && !row[4].empty() &&
            participantOf(row[0]).empty() && !participantOf((&row)[1][0]).empty()) {
            return withStudents(sheet, {"moodle", &row, 0});
        }
    }
    throw Error{"is neither Canvas's gradebook, with a column ID, nor Moodle's grading worksheet, with an "
                "identifier such as 'Participant 12' in each row. Download one of those."};
}

GradebookLayout findLayout(const Sheet& sheet, const std::string& column,
                           const std::vector<std::string>& unitNames) {
    GradebookLayout layout = findStudents(sheet);
    if (layout.platform == "canvas") {
        findCanvasMarks(layout, sheet, column, unitNames);
    } else {
        findMoodleMarks(layout, sheet, column);
    }
    if (!layout.fullMarks.empty() && !sheet.number(layout.fullMarks)) {
        throw Error{"gives full marks as '" + layout.fullMarks + "'. Write a plain number there, as 100.00."};
    }
    for (const auto& [row, id] : layout.students) {
        for (std::size_t extra = layout.header->cells.size(); extra < row->cells.size(); ++extra) {
            if (!(*row)[extra].empty()) {
                throw Error{fmt::format("has more cells in row {} than it has headings. Download it again.",
                                        row->line)};
            }
        }
    }
    return layout;
}

} // namespace steps
