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

Sheet::Sheet(const std::filesystem::path& file) : bytes_{readFile(file)} {
    if (bytes_.starts_with("PK\x03\x04") || bytes_.starts_with("\xD0\xCF\x11\xE0")) {
        throw Error{file.string() + " is a workbook. Save it as CSV, or use the file as it was downloaded.",
                    exitUsage};
    }
    isBigEndian_ = bytes_.starts_with("\xFE\xFF") || bytes_.starts_with('\0');
    width_ = isBigEndian_ || bytes_.starts_with("\xFF\xFE") || bytes_.find('\0') == 1 ? 2 : 1;
    for (std::size_t at = 0; at + width_ <= bytes_.size(); at += width_) {
        const bool isWide = width_ == 2 && bytes_[at + (isBigEndian_ ? 0 : 1)] != '\0';
        units_ += isWide ? '\x80' : bytes_[at + (isBigEndian_ ? 1 : 0)];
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
    const bool hasMark = bytes_.starts_with("\xEF\xBB\xBF") || bytes_.starts_with("\xFF\xFE") ||
                         bytes_.starts_with("\xFE\xFF");
    std::vector<Row> rows;
    Row row{.line = 1};
    for (std::size_t begin = !hasMark ? 0 : width_ == 1 ? 3 : 1; begin <= units_.size();) {
        // A doubled quote ends one quoted part and begins the next.
        std::size_t end = std::min(units_.find_first_not_of(' ', begin), units_.size());
        while (units_[end] == '"') {
            end = units_.find('"', end + 1);
            if (end++ == std::string::npos) {
                return {};
            }
        }
        end = std::min(units_.find_first_of(enders, end), units_.size());
        row.cells.push_back(cellBetween(begin, end));
        begin = end + (units_.compare(end, 2, "\r\n") == 0 ? 2 : 1);
        if (units_[end] != separator) {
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
    const std::string mark = width_ == 1 ? "" : isBigEndian_ ? "\xFE\xFF" : "\xFF\xFE";
    std::string text = trimmed(decodeText(mark + bytes_.substr(begin * width_, (end - begin) * width_)));
    if (text.size() >= 2 && text.starts_with('"') && text.ends_with('"')) {
        text = trimmed(replaceAll(text.substr(1, text.size() - 2), "\"\"", "\""));
    }
    return {text, begin, end};
}

std::string Sheet::encode(const std::string& ascii) const {
    std::string bytes;
    for (const char letter : ascii) {
        bytes += width_ == 1    ? std::string{letter}
                 : isBigEndian_ ? std::string{'\0', letter}
                                : std::string{letter, '\0'};
    }
    return bytes;
}

std::string Sheet::with(std::size_t column, const std::map<const Row*, std::string>& texts) const {
    std::string bytes;
    std::size_t copied = 0;
    for (const auto& [row, text] : texts) {
        // Some programs leave out the empty cells at the end of a row.
        const bool isThere = column < row->cells.size();
        const std::size_t begin = isThere ? row->cells[column].begin : row->cells.back().end;
        const bool isQuoted = (isThere && units_[begin] == '"') || text.find(separator_) != std::string::npos;
        bytes += bytes_.substr(copied * width_, (begin - copied) * width_);
        bytes += encode(std::string(isThere ? 0 : column + 1 - row->cells.size(), separator_) +
                        (isQuoted ? '"' + text + '"' : text));
        copied = isThere ? row->cells[column].end : begin;
    }
    return bytes + bytes_.substr(copied * width_);
}

} // namespace steps
