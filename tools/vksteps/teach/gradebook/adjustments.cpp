#include "gradebook/adjustments.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/encoding.hpp"
#include "formats/text.hpp"
#include "gradebook/sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace steps {
namespace {

constexpr std::array adjustmentColumns{"student",   "assignment", "score", "penalty",
                                       "extension", "file",       "row",   "comment"};
/// The last heading, with nothing below it.
constexpr const char* versionHeading = "version 1";

/// A number, and the lower-case words after it with no spaces.
std::pair<std::optional<double>, std::string> numberAndUnit(const Sheet& sheet, const std::string& cell) {
    const std::size_t end = std::min(cell.find_first_not_of("0123456789.,"), cell.size());
    // French and German spreadsheets put a narrow space before the percent sign.
    return {sheet.number(cell.substr(0, end)),
            replaceAll(replaceAll(lowerCase(cell.substr(end)), " ", ""), "\xE2\x80\xAF", "")};
}

std::optional<Amount> parseAmount(const Sheet& sheet, const std::string& cell) {
    const bool isFallback = lowerCase(cell).starts_with("else ");
    auto [number, unit] = numberAndUnit(sheet, cell.substr(isFallback ? 5 : 0));
    const bool isPercent = unit.starts_with('%');
    for (const std::string_view word : {"%", "points", "point", "pts"}) {
        unit.erase(0, unit.starts_with(word) ? word.size() : 0);
    }
    const bool isDaily = unit == "/day" || unit == "perday" || unit == "aday";
    if (!number || (!unit.empty() && !isDaily)) {
        return std::nullopt;
    }
    return Amount{*number, isPercent, isDaily, isFallback};
}

std::optional<double> parseHours(const Sheet& sheet, const std::string& cell) {
    static const std::map<std::string, double> hours{{"", 24},     {"d", 24},     {"day", 24},
                                                     {"days", 24}, {"h", 1},      {"hour", 1},
                                                     {"hours", 1}, {"week", 168}, {"weeks", 168}};
    static const std::map<std::string, double> words{
        {"yes", INFINITY}, {"true", INFINITY}, {"no", 0}, {"false", 0}};
    if (words.contains(lowerCase(cell))) {
        return words.at(lowerCase(cell));
    }
    const auto [number, unit] = numberAndUnit(sheet, cell);
    // A spreadsheet may save a date as a large number.
    return number && hours.contains(unit) && *number * hours.at(unit) <= 366 * 24
               ? std::optional{*number * hours.at(unit)}
               : std::nullopt;
}

std::vector<std::string> listIn(const std::string& cell) {
    std::vector<std::string> items = split(cell, '|');
    for (std::string& item : items) {
        item.erase(item.find_last_not_of(' ') + 1).erase(0, item.find_first_not_of(' '));
    }
    std::erase(items, "");
    return items;
}

/// As in adjustmentColumns, or empty. A misspelled heading would otherwise be ignored in silence.
std::vector<std::string> columnsIn(const Sheet::Row& header) {
    std::vector<std::string> columns;
    for (const Sheet::Cell& cell : header.cells) {
        const std::string name = lettersOf(cell.text);
        const bool isKnown = std::ranges::count(adjustmentColumns, name) > 0;
        if (name.starts_with("version") && name != lettersOf(versionHeading)) {
            throw Error{"has " + cell.text + ", and this release reads version 1. Update the course."};
        }
        if (isKnown ? std::ranges::count(columns, name) > 0
                    : !name.empty() && !name.starts_with("version") && !name.starts_with("note")) {
            throw Error{
                fmt::format("cannot have {} column '{}'. The columns are {}, and any of your own whose "
                            "headings begin with 'note'.",
                            isKnown ? "a second" : "a", cell.text, fmt::join(adjustmentColumns, ", "))};
        }
        columns.push_back(isKnown ? name : name.starts_with("note") ? "note" : "");
    }
    return columns;
}

Adjustment adjustmentFrom(const Sheet& sheet, std::map<std::string, std::string> cells) {
    const auto parsed = [&](const char* column, auto parse, const char* examples) {
        const std::string& cell = cells[column];
        const auto value = parse(sheet, cell);
        if (!value && !cell.empty()) {
            throw Error{
                fmt::format("the {} '{}' is not understood. Write it as {}.", column, cell, examples)};
        }
        return value;
    };
    const Adjustment row{.student = cells["student"],
                         .score = parsed("score", parseAmount, "85 or 85%"),
                         .penalty = parsed("penalty", parseAmount, "10, 10% or 10%/day, with no minus sign"),
                         .extension = parsed("extension", parseHours, "yes, 2 days or 12 hours"),
                         .files = listIn(cells["file"]),
                         .rows = listIn(cells["row"]),
                         .comment = validUtf8(cells["comment"])};
    if (row.score && row.score->isDaily) {
        throw Error{"a score cannot be by the day. Write it as 85 or 85%."};
    }
    if (row.penalty && row.penalty->isFallback) {
        throw Error{"only a score can begin with 'else'."};
    }
    if (row.penalty && row.penalty->isPercent && row.penalty->number > 100) {
        throw Error{"a penalty cannot be more than 100%."};
    }
    if (row.comment != cells["comment"]) {
        throw Error{"the comment has letters of a legacy code page. Save the file as CSV UTF-8."};
    }
    return row;
}

} // namespace

Adjustments::Adjustments(std::filesystem::path file, const Course& course, std::string unit)
    : file_{std::move(file)}, unit_{std::move(unit)},
      columns_{adjustmentColumns.begin(), adjustmentColumns.end()} {
    if (std::error_code other;
        !std::filesystem::exists(file_) || std::filesystem::file_size(file_, other) == 0) {
        return;
    }
    const Sheet sheet{file_};
    separator_ = sheet.separator();
    // There may be a title above the headings.
    const auto header = std::ranges::find_if(sheet.rows(), [](const Sheet::Row& row) {
        return std::ranges::any_of(row.cells,
                                   [](const Sheet::Cell& cell) { return lettersOf(cell.text) == "student"; });
    });
    Adjustment place{.line = 1};
    try {
        if (header == sheet.rows().end()) {
            throw Error{
                fmt::format("there are no headings. Begin it with: {}", fmt::join(adjustmentColumns, ","))};
        }
        place.line = header->line;
        columns_ = columnsIn(*header);
        for (auto row = header + 1; row != sheet.rows().end(); ++row) {
            place.line = row->line;
            std::map<std::string, std::string> cells;
            for (std::size_t column = 0; column < row->cells.size(); ++column) {
                const std::string text = (*row)[column];
                if (!text.empty()) {
                    // csvCell() puts that before what begins like a formula.
                    const bool isGuarded = text.starts_with('\'') && text.find_first_of("=+-@ ") == 1;
                    cells[column < columns_.size() ? columns_[column] : ""] = text.substr(isGuarded ? 1 : 0);
                }
            }
            if (cells.contains("")) {
                throw Error{"'" + cells[""] +
                            "' stands under no heading. Put quotes around a cell that has a comma."};
            }
            const std::string named = cells.contains("assignment") ? cells["assignment"] : unit_;
            const Unit* other = course.findExactly(named);
            if (lettersOf(named) != lettersOf(unit_) && other == nullptr) {
                throw Error{"there is no assignment '" + named + "'. This one is " + unit_ + '.'};
            }
            cells.erase("assignment");
            cells.erase("note");
            if ((lettersOf(named) == lettersOf(unit_) || other->id == unit_) &&
                cells.size() > cells.count("student")) {
                if (!cells.contains("student")) {
                    throw Error{"the row names no student."};
                }
                rows_.push_back(adjustmentFrom(sheet, cells));
                rows_.back().line = row->line;
            }
        }
    } catch (const Error& error) {
        fail(place, error.what());
    }
}

void Adjustments::fail(const Adjustment& row, const std::string& cause) const {
    throw Error{printable(validUtf8(fmt::format("{}:{}: {}", file_.string(), row.line, cause))), exitUsage};
}

void Adjustments::combine(Adjustment& adjustment, const Adjustment& more) const {
    const auto take = [&](auto Adjustment::* field, const char* column) {
        const Adjustment blank;
        if (more.*field != blank.*field && adjustment.*field != blank.*field &&
            more.*field != adjustment.*field) {
            fail(more, fmt::format("line {} gives {} another {}. Keep one of the two.", adjustment.line,
                                   more.student, column));
        }
        adjustment.*field = more.*field != blank.*field ? more.*field : adjustment.*field;
    };
    take(&Adjustment::score, "score");
    take(&Adjustment::penalty, "penalty");
    take(&Adjustment::extension, "extension");
    take(&Adjustment::rows, "row");
    adjustment.files.insert(adjustment.files.end(), more.files.begin(), more.files.end());
    adjustment.comment += (adjustment.comment.empty() || more.comment.empty() ? "" : "\n") + more.comment;
    adjustment.line = more.line;
    adjustment.student = more.student;
}

std::string Adjustments::lineFor(const std::map<std::string, std::string>& cells) const {
    std::string line;
    for (const std::string& column : columns_) {
        const std::string text = column == "assignment"   ? unit_
                                 : cells.contains(column) ? cells.at(column)
                                                          : "";
        const bool isPlain =
            csvCell(text) == '"' + text + '"' && text.find_first_of(",;") == std::string::npos;
        line += (isPlain ? text : csvCell(text)) + separator_;
    }
    line.pop_back();
    return line;
}

std::string Adjustments::remedy(const std::string& purpose, const std::string& student,
                                const std::string& column, const std::string& value) const {
    if (file_.empty()) {
        return fmt::format(
            "To {}, grade with --output DIR, and write '{}' under '{}' in DIR/adjustments.csv.", purpose,
            value, column);
    }
    if (std::ranges::count(columns_, column) == 0) {
        return fmt::format("To {}, give {} a column '{}', and write '{}' there for {}.", purpose,
                           file_.string(), column, value, student);
    }
    return fmt::format("To {}, add this line to {}:\n    {}", purpose, file_.string(),
                       lineFor({{"student", student}, {column, value}}));
}

void Adjustments::begin(const std::vector<Marked>& submissions) const {
    if (file_.empty() || std::filesystem::exists(std::filesystem::symlink_status(file_))) {
        return;
    }
    // Without the byte-order mark, Excel takes the names for a legacy code page.
    std::string text = fmt::format("\xEF\xBB\xBF{},{}\r\n", fmt::join(columns_, ","), versionHeading);
    for (const Marked& marked : submissions) {
        text += lineFor({{"student", marked.student.name}}) + ",\r\n";
    }
    replaceFile(file_, text);
}

} // namespace steps
