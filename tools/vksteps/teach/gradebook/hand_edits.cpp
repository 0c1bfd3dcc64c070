#include "gradebook/hand_edits.hpp"

#include "common/error.hpp"
#include "common/files.hpp"

#include <algorithm>

namespace steps {
namespace {

/// A sheet's rows and columns by what they are called, since a person may have sorted them.
struct Table {
    explicit Table(const Sheet& sheet) {
        const GradebookLayout layout = findStudents(sheet);
        const std::map<const Sheet::Row*, std::string> ids{layout.students.begin(), layout.students.end()};
        std::size_t width = 0;
        for (const Sheet::Row& row : sheet.rows()) {
            add(rows, ids.contains(&row) ? ids.at(&row) : "other " + row[0], &row);
            width = std::max(width, row.cells.size());
        }
        for (std::size_t column = 0; column < width; ++column) {
            add(columns, (*layout.header)[column], column);
        }
    }

    /// Where two have one name, the second gets a number.
    template <typename Value>
    static void add(std::map<std::string, Value>& map, const std::string& name, Value value) {
        if (!map.emplace(name, value).second) {
            map.emplace(name + '\n' + std::to_string(map.size()), value);
        }
    }

    [[nodiscard]] bool has(const std::string& row, const std::string& column) const {
        return rows.contains(row) && columns.contains(column);
    }
    [[nodiscard]] std::string at(const std::string& row, const std::string& column) const {
        return has(row, column) ? (*rows.at(row))[columns.at(column)] : "";
    }

    std::map<std::string, const Sheet::Row*> rows;
    std::map<std::string, std::size_t> columns;
};

HandEdits compare(const Sheet& sheet, const GradebookLayout& layout, const Table& edited,
                  const Table& written) {
    const Table now{sheet};
    HandEdits edits{.areAll = edited.rows.size() >= written.rows.size() &&
                              edited.columns.size() >= written.columns.size()};
    for (const auto& [row, cells] : edited.rows) {
        for (const auto& [column, index] : edited.columns) {
            const std::string typed = (*cells)[index];
            const std::string before = written.at(row, column);
            if (isSameCell(sheet, typed, before)) {
                continue;
            }
            // The platform's own mark may have changed too, and is then the later word.
            const std::string given = now.at(row, column);
            if (now.has(row, column) && !row.starts_with("other ") &&
                layout.isForTyping(now.columns.at(column)) && typed == validUtf8(typed) &&
                (given.empty() || given == "-" || isSameCell(sheet, given, before) ||
                 isSameCell(sheet, given, typed))) {
                const std::pair place{now.rows.at(row), now.columns.at(column)};
                edits.typed[place] = typed;
                edits.before[place] = validUtf8(before);
            } else {
                edits.areAll = false;
            }
        }
    }
    return edits;
}

} // namespace

bool isSameCell(const Sheet& sheet, const std::string& one, const std::string& other) {
    return one == other || (sheet.number(one) && sheet.number(one) == sheet.number(other));
}

HandEdits findHandEdits(const Sheet& sheet, const GradebookLayout& layout,
                        const std::filesystem::path& filled, const std::filesystem::path& record) try {
    const bool hasRecord = std::filesystem::exists(record);
    if (!std::filesystem::exists(filled) || (hasRecord && readFile(filled) == readFile(record))) {
        return {};
    }
    const Sheet edited{filled};
    const Sheet written = hasRecord ? Sheet{record} : sheet;
    return compare(sheet, layout, Table{edited}, Table{written});
} catch (const Error&) {
    return {.areAll = false}; // It is no longer a sheet that we can read.
}

} // namespace steps
