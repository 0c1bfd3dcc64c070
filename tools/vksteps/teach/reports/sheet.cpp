#include "reports/sheet.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/text.hpp"

#include <algorithm>

namespace steps {
namespace {

std::string trimmed(const std::string& text) {
    const std::string plain = replaceAll(replaceAll(text, "\xC2\xA0", " "), "\xE2\x80\x8B", "");
    const std::size_t first = plain.find_first_not_of(" \t");
    return first == std::string::npos ? "" : plain.substr(first, plain.find_last_not_of(" \t") + 1 - first);
}

/// The right separator gives many rows with the same number of cells.
std::size_t regularityOf(const std::vector<Sheet::Row>& rows) {
    std::map<std::size_t, std::size_t> separators;
    std::size_t most = 0;
    for (const Sheet::Row& row : rows) {
        most = std::max(most, separators[row.cells.size()] += row.cells.size() - 1);
    }
    return most;
}

} // namespace

Sheet::Sheet(const std::filesystem::path& file) : file_{readFile(file)} {
    if (file_.utf8.starts_with("PK\x03\x04") || file_.utf8.starts_with("\xD0\xCF\x11\xE0")) {
        throw Error{file.string() + " is a workbook. Save it as CSV, or use the file as it was downloaded.",
                    exitUsage};
    }
    for (const char separator : {',', ';', '\t'}) {
        if (std::vector<Row> rows = parse(separator); regularityOf(rows) > regularityOf(rows_)) {
            rows_ = std::move(rows);
            separator_ = separator;
        }
    }
    if (rows_.empty()) {
        throw Error{file.string() +
                        " is no CSV file, or has a quote that is never closed. Download it again.",
                    exitUsage};
    }
}

std::vector<Sheet::Row> Sheet::parse(char separator) const {
    const std::string enders{separator, '\r', '\n'};
    const std::string& text = file_.utf8;
    std::vector<Row> rows;
    Row row{.line = 1};
    for (std::size_t begin = 0; begin <= text.size();) {
        // A doubled quote ends one quoted part and begins the next.
        std::size_t end = std::min(text.find_first_not_of(' ', begin), text.size());
        while (text[end] == '"') {
            end = text.find('"', end + 1);
            if (end++ == std::string::npos) {
                return {};
            }
        }
        end = std::min(text.find_first_of(enders, end), text.size());
        row.cells.push_back(cellBetween(begin, end));
        begin = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
        if (text[end] != separator) {
            const std::size_t line = row.line + 1;
            if (std::ranges::any_of(row.cells, [](const Cell& cell) { return !cell.text.empty(); })) {
                rows.push_back(std::move(row));
            }
            row = {.line = line};
        }
    }
    return rows;
}

Sheet::Cell Sheet::cellBetween(std::size_t begin, std::size_t end) const {
    std::string text = trimmed(decodeText(file_.utf8.substr(begin, end - begin)));
    if (text.size() >= 2 && text.starts_with('"') && text.ends_with('"')) {
        text = trimmed(replaceAll(text.substr(1, text.size() - 2), "\"\"", "\""));
    }
    return {text, begin, end};
}

std::string Sheet::with(std::size_t column, const std::map<const Row*, std::string>& texts) const {
    const std::string& old = file_.utf8;
    std::string filled;
    std::size_t copied = 0;
    for (const auto& [row, text] : texts) {
        // Some programs leave out the empty cells at the end of a row.
        const bool isThere = column < row->cells.size();
        const std::size_t begin = isThere ? row->cells[column].begin : row->cells.back().end;
        const bool isQuoted = (isThere && old[begin] == '"') || text.find(separator_) != std::string::npos;
        filled += old.substr(copied, begin - copied);
        filled += std::string(isThere ? 0 : column + 1 - row->cells.size(), separator_);
        filled += isQuoted ? '"' + text + '"' : text;
        copied = isThere ? row->cells[column].end : begin;
    }
    return file_.encode(filled + old.substr(copied));
}

} // namespace steps
