#include "gradebook/sheet.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/text.hpp"

#include <algorithm>
#include <cmath>

namespace steps {
namespace {

constexpr std::size_t largestSheet = std::size_t{16} << 20;
constexpr std::ptrdiff_t mostCells = 2'000'000;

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

Sheet::Sheet(const std::filesystem::path& file) : file_{readFile(file, largestSheet)} {
    if (file_.utf8.starts_with("PK\x03\x04") || file_.utf8.starts_with("\xD0\xCF\x11\xE0")) {
        throw Error{file.string() + " is a workbook. Save it as CSV, or use the file as it was downloaded.",
                    exitUsage};
    }
    const auto endsCell = [](char letter) {
        return letter == ',' || letter == ';' || (letter >= '\t' && letter <= '\r');
    };
    if (std::ranges::count_if(file_.utf8, endsCell) > mostCells) {
        throw Error{file.string() + " is past the limit of 2,000,000 cells. Leave out what is not needed.",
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
                        " is no CSV file, or has a quote that is never closed. Download or save it again.",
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

std::string Sheet::with(const Cells& cells) const {
    const std::string& old = file_.utf8;
    std::string filled;
    std::size_t copied = 0;
    std::map<const Row*, std::size_t> widths;
    for (const auto& [place, text] : cells) {
        const auto [row, column] = place;
        // Some programs leave out the empty cells at the end of a row.
        const bool isThere = column < row->cells.size();
        const std::size_t begin = isThere ? row->cells[column].begin : row->cells.back().end;
        const bool isQuoted = (isThere && old[begin] == '"') ||
                              text.find_first_of(std::string{separator_, '"', '\n'}) != std::string::npos;
        std::size_t& width = widths.try_emplace(row, row->cells.size()).first->second;
        filled += old.substr(copied, begin - copied);
        for (; width <= column; ++width) {
            filled += separator_;
        }
        filled += isQuoted ? '"' + replaceAll(text, "\"", "\"\"") + '"' : text;
        copied = isThere ? row->cells[column].end : begin;
    }
    return file_.encode(filled + old.substr(copied));
}

std::optional<double> Sheet::number(const std::string& text) const {
    const std::size_t point = std::min(text.find_last_of(".,"), text.size());
    const std::string decimals = point < text.size() ? text.substr(point + 1) : "0";
    // In 1,000.00, the other sign parts the thousands.
    const std::string digits = replaceAll(text.substr(0, point), text[point] == '.' ? "," : ".", "");
    const std::optional<std::uint64_t> whole = point == 0 && !text.empty() ? 0 : parseWholeNumber(digits);
    const std::optional<std::uint64_t> part = parseWholeNumber(decimals);
    // Nothing is out of 50 thousand points, but something may be out of 5 thousand.
    const bool isUsualSign = text[point] == (separator_ == ';' ? ',' : '.');
    if (!whole || !part || (decimals.size() == 3 && *whole > 0 && *whole < 10 && !isUsualSign)) {
        return std::nullopt;
    }
    return static_cast<double>(*whole) + static_cast<double>(*part) / std::pow(10.0, decimals.size());
}

std::string lettersOf(const std::string& text) {
    std::string letters = lowerCase(text);
    std::erase_if(letters, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; });
    return letters;
}

std::string csvCell(const std::string& text) {
    const std::string line = replaceAll(replaceAll(printable(text), "\n", " "), "\t", " ");
    const std::size_t first = line.find_first_not_of(' ');
    const bool isFormula = first != std::string::npos && line.find_first_of("=+-@", first) == first;
    return (isFormula ? "\"'" : "\"") + replaceAll(line, "\"", "\"\"") + '"';
}

} // namespace steps
