#include "reports/gradebook.hpp"

#include "common/error.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

/// "Jane Doe" for "Doe, Jane".
std::string givenNameFirst(const std::string& name) {
    const std::size_t comma = name.find(", ");
    return comma == std::string::npos ? name : name.substr(comma + 2) + ' ' + name.substr(0, comma);
}

/// Moodle passes over such a row in an upload. Only a sheet in English is understood.
bool isLocked(const Sheet::Row& header, const Sheet::Row& row) {
    const auto column = std::ranges::find(header.cells, "Grade can be changed", &Sheet::Cell::text);
    return column != header.cells.end() && row[column - header.cells.begin()] == "No";
}

} // namespace

Gradebook::Gradebook(const std::filesystem::path& file, const std::string& column, const Marks& unit)
    : sheet_{file} {
    try {
        layout_ = findLayout(sheet_, column, {unit.unit, unit.title});
        if (!layout_.fullMarks.empty() && !parseMark(layout_.fullMarks)) {
            throw Error{"gives full marks as '" + layout_.fullMarks +
                        "'. Write a plain number there, as 100.00."};
        }
        for (const auto& [row, id] : layout_.students) {
            for (std::size_t extra = layout_.header->cells.size(); extra < row->cells.size(); ++extra) {
                if (!(*row)[extra].empty()) {
                    throw Error{fmt::format(
                        "has more cells in row {} than it has headings. Download it again.", row->line)};
                }
            }
        }
    } catch (const Error& error) {
        throw Error{file.string() + ' ' + printable(validUtf8(error.what())), exitUsage};
    }
}

const Sheet::Row* Gradebook::rowOf(const Student& student) const {
    // A plain folder may be called by a name, a login or a number. Those come first in both kinds of sheet.
    const auto isCalledSo = [&](const Sheet::Row& row) {
        for (std::size_t column = 0; column < std::min<std::size_t>(4, layout_.markColumn); ++column) {
            if (lowerCase(row[column]) == lowerCase(student.name) ||
                lowerCase(givenNameFirst(row[column])) == lowerCase(student.name)) {
                return true;
            }
        }
        return false;
    };
    std::vector<const Sheet::Row*> rows;
    for (const auto& [row, id] : layout_.students) {
        if (student.id.empty() ? isCalledSo(*row)
                               : student.platform == layout_.platform && student.id == id) {
            rows.push_back(row);
        }
    }
    return rows.size() == 1 ? rows.front() : nullptr;
}

std::string Gradebook::markFor(const Result& result) const {
    const double full = parseMark(layout_.fullMarks).value_or(0);
    const double scale = full > 0 && pointsOf(result) > 0 ? full / pointsOf(result) : 1;
    std::string mark = fmt::format("{:.2f}", *result.score() * scale);
    mark.erase(mark.find_last_not_of('0') + 1).erase(mark.find_last_not_of('.') + 1);
    const std::size_t point = layout_.fullMarks.find_first_of(".,");
    const bool usesComma =
        point == std::string::npos ? sheet_.separator() == ';' : layout_.fullMarks[point] == ',';
    return usesComma ? replaceAll(mark, ".", ",") : mark;
}

std::string Gradebook::nameIn(const Sheet::Row& row) const {
    return layout_.platform == "moodle" ? fmt::format("{} ({})", row[1], row[0]) : row[0];
}

Gradebook::Filled Gradebook::fill(const Marks& marks) const {
    std::multiset<const Sheet::Row*> claimed;
    for (const Marked& marked : marks.submissions) {
        claimed.insert(rowOf(marked.student));
    }
    std::map<const Sheet::Row*, std::string> cells;
    std::map<std::string, std::vector<std::string>> namesByNote;
    for (const auto& [student, result] : marks.submissions) {
        const Sheet::Row* row = rowOf(student);
        const std::string before = row != nullptr ? (*row)[layout_.markColumn] : "";
        std::string note;
        if (row == nullptr) {
            note = "NOT ENTERED, since no single row has their number or name";
        } else if (claimed.count(row) > 1) {
            note = "NOT ENTERED, since they share one row";
        } else if (!result.graded) {
            note = "NOT ENTERED, since they were not graded";
        } else if (isLocked(*layout_.header, *row)) {
            note = "NOT ENTERED, since Moodle has their grade locked";
        } else if (!before.empty() && before != "-" && !parseMark(before)) {
            note = "NOT ENTERED, since the cell holds '" + before + "'";
        } else {
            cells[row] = markFor(result);
            note = parseMark(before) && parseMark(before) != parseMark(cells[row])
                       ? "an earlier mark was replaced"
                       : "";
        }
        if (!note.empty()) {
            namesByNote[note].push_back(student.name);
        }
    }
    for (const auto& [row, id] : layout_.students) {
        if (!claimed.contains(row)) {
            namesByNote["left as they were, with no submission"].push_back(nameIn(*row));
        }
    }
    Filled filled{.bytes = sheet_.with(layout_.markColumn, cells),
                  .notes = {fmt::format("{} mark(s) are in the column '{}'{}", cells.size(),
                                        (*layout_.header)[layout_.markColumn],
                                        parseMark(layout_.fullMarks) > 0
                                            ? ", out of " + layout_.fullMarks
                                            : ", not scaled, since the sheet gives no full marks")}};
    for (const auto& [note, names] : namesByNote) {
        filled.notes.push_back(fmt::format("{}: {}", note, fmt::join(names, "; ")));
    }
    return filled;
}

} // namespace steps
