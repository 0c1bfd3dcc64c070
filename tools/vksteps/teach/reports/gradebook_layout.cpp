#include "reports/gradebook_layout.hpp"

#include "common/error.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

using Row = Sheet::Row;
using Columns = std::vector<std::size_t>;

/// Makes "Image Filter" and "image_filter" the same.
std::string lettersOf(const std::string& text) {
    std::string letters = lowerCase(text);
    std::erase_if(letters, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; });
    return letters;
}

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
    std::vector<std::string> headings;
    headings.reserve(header.cells.size());
    for (const Sheet::Cell& cell : header.cells) {
        headings.push_back('\'' + cell.text + '\'');
    }
    throw Error{fmt::format("has {} {}. Name the one for the marks with --column. Its columns are {}.",
                            found.empty() ? "no column" : "several columns", what,
                            fmt::join(headings, ", "))};
}

std::size_t columnAskedFor(const Row& header, const std::string& name) {
    const auto fits = [&](const std::string& heading) {
        return lettersOf(heading) == lettersOf(name) || lettersOf(assignmentOf(heading)) == lettersOf(name);
    };
    return theOnly(columnsWhere(header, fits), header, "called '" + name + "'");
}

bool everyStudent(const GradebookLayout& layout, std::size_t column, const auto& fits) {
    return std::ranges::all_of(layout.students,
                               [&](const auto& student) { return fits((*student.first)[column]); });
}

std::size_t findCanvasColumn(const GradebookLayout& layout, const std::vector<std::string>& unitNames) {
    const Row& header = *layout.header;
    const Columns all =
        columnsWhere(header, [](const std::string& heading) { return !assignmentOf(heading).empty(); });
    const Columns named = columnsWhere(header, [&](const std::string& heading) {
        // A heading with no number is that of a new assignment, or of a total.
        return std::ranges::any_of(unitNames, [&](const std::string& name) {
            return lettersOf(assignmentOf(heading)).find(lettersOf(name)) != std::string::npos ||
                   lettersOf(heading) == lettersOf(name);
        });
    });
    const bool isFree = all.size() == 1 && everyStudent(layout, all.front(),
                                                        [](const std::string& cell) { return cell.empty(); });
    return theOnly(named.empty() && isFree ? all : named, header, "named like " + unitNames.front());
}

GradebookLayout canvasLayout(const Sheet& sheet, const Row& header, const std::string& column,
                             const std::vector<std::string>& unitNames) {
    GradebookLayout layout{.platform = "canvas", .header = &header};
    const std::size_t idColumn = columnsCalled(header, "ID").front();
    std::vector<const Row*> others;
    for (const Row* row = &header + 1; row <= &sheet.rows().back(); ++row) {
        if (const std::string id = canvasIdOf((*row)[idColumn]); !id.empty()) {
            layout.students.emplace_back(row, id);
        } else {
            others.push_back(row);
        }
    }
    layout.markColumn = column.empty() ? findCanvasColumn(layout, unitNames) : columnAskedFor(header, column);
    const auto isEmpty = [](const std::string& cell) { return cell.empty(); };
    if (assignmentOf(header[layout.markColumn]).empty() &&
        !everyStudent(layout, layout.markColumn, isEmpty)) {
        throw Error{"has no assignment in its column '" + header[layout.markColumn] +
                    "'. Name another with --column."};
    }
    for (const Row* row : others) {
        // Where the label is translated, the row is known by its place: it has numbers, and precedes the
        // students.
        const bool isAbove =
            !layout.students.empty() && row < layout.students.front().first && (*row)[idColumn].empty();
        if (!columnsCalled(*row, "Points Possible").empty() ||
            (isAbove && parseMark((*row)[layout.markColumn]))) {
            layout.fullMarks = (*row)[layout.markColumn];
        }
    }
    return layout;
}

/// Moodle puts the maximum right after the grade, and it is the last column with one number all the way down.
Columns findMoodleMaximum(const GradebookLayout& layout) {
    Columns found = columnsCalled(*layout.header, "Maximum Grade");
    for (std::size_t column = layout.header->cells.size(); found.empty() && column-- > 2;) {
        const std::optional<double> first = parseMark((*layout.students.front().first)[column]);
        if (first &&
            everyStudent(layout, column, [&](const std::string& cell) { return parseMark(cell) == first; })) {
            found = {column};
        }
    }
    return found;
}

GradebookLayout moodleLayout(const Sheet& sheet, const Row& header, std::size_t idColumn,
                             const std::string& column) {
    GradebookLayout layout{.platform = "moodle", .header = &header};
    for (const Row* row = &header + 1; row <= &sheet.rows().back(); ++row) {
        if (const std::string id = participantOf((*row)[idColumn]); !id.empty()) {
            layout.students.emplace_back(row, id);
        }
    }
    if (layout.students.empty()) {
        throw Error{"lists no participant. Download the grading worksheet again."};
    }
    if (!columnsCalled(header, "Scale").empty()) {
        throw Error{
            "grades on a scale of words. Set the assignment to points in Moodle, and download it again."};
    }
    const Columns maximum = findMoodleMaximum(layout);
    Columns grade = column.empty() ? columnsCalled(header, "Grade") : Columns{columnAskedFor(header, column)};
    if (grade.empty() && !maximum.empty() &&
        everyStudent(layout, maximum.front() - 1,
                     [](const std::string& cell) { return cell.empty() || parseMark(cell); })) {
        grade = {maximum.front() - 1};
    }
    layout.markColumn = theOnly(grade, header, "that is clearly the grade");
    if (!maximum.empty() && maximum.front() != layout.markColumn) {
        layout.fullMarks = (*layout.students.front().first)[maximum.front()];
        if (!everyStudent(layout, maximum.front(), [&](const std::string& cell) {
                return parseMark(cell) == parseMark(layout.fullMarks);
            })) {
            throw Error{"does not give everyone the same maximum grade. Download it again."};
        }
    }
    return layout;
}

} // namespace

GradebookLayout findLayout(const Sheet& sheet, const std::string& column,
                           const std::vector<std::string>& unitNames) {
    // There may be a title above the headings.
    for (const Row& row : sheet.rows()) {
        if (const Columns identifier = columnsCalled(row, "Identifier"); !identifier.empty()) {
            return moodleLayout(sheet, row, identifier.front(), column);
        }
        if (const Columns id = columnsCalled(row, "ID"); !id.empty() && row.cells.size() > 2) {
            // In German, that is Moodle's heading too, but there it never stands over a bare number.
            const bool isCanvas = std::ranges::any_of(
                sheet.rows(), [&](const Row& other) { return !canvasIdOf(other[id.front()]).empty(); });
            return isCanvas ? canvasLayout(sheet, row, column, unitNames)
                            : moodleLayout(sheet, row, id.front(), column);
        }
    }
    for (const Row& row : sheet.rows()) {
        if (&row != &sheet.rows().back() && row.cells.size() >= 5 && !row[4].empty() &&
            participantOf(row[0]).empty() && !participantOf((&row)[1][0]).empty()) {
            return moodleLayout(sheet, row, 0, column);
        }
    }
    throw Error{"is neither Canvas's gradebook, with a column ID, nor Moodle's grading worksheet, with an "
                "identifier such as 'Participant 12' in each row. Download one of those."};
}

std::optional<double> parseMark(const std::string& text) {
    const std::size_t point = std::min(text.find_first_of(".,"), text.size());
    const std::string decimals = point < text.size() ? text.substr(point + 1) : "0";
    const std::optional<std::uint64_t> whole = parseWholeNumber(text.substr(0, point));
    const std::optional<std::uint64_t> part = parseWholeNumber(decimals);
    if (!whole || !part || decimals.size() == 3) {
        return std::nullopt;
    }
    return static_cast<double>(*whole) + static_cast<double>(*part) / std::pow(10.0, decimals.size());
}

} // namespace steps
