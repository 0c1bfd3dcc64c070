#pragma once

#include "formats/encoding.hpp"

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace steps {

/// A CSV file whose cells can be replaced while every other byte stays as it is: encoding, quotes, line
/// ends and all.
class Sheet {
public:
    struct Cell {
        /// Without quotes, and without the spaces around it.
        std::string text;
        /// Where it is in the decoded text.
        std::size_t begin = 0;
        std::size_t end = 0;
    };
    struct Row {
        std::vector<Cell> cells;
        std::size_t line = 0;

        /// Empty past the row's end.
        [[nodiscard]] std::string operator[](std::size_t column) const {
            return column < cells.size() ? cells[column].text : "";
        }
    };

    /// Finds out for itself whether commas, semicolons or tabs part the cells.
    explicit Sheet(const std::filesystem::path& file);

    /// But for those that are empty.
    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
    [[nodiscard]] char separator() const { return separator_; }

    /// By row and column.
    using Cells = std::map<std::pair<const Row*, std::size_t>, std::string>;
    /// The file's bytes, with those texts in those cells.
    [[nodiscard]] std::string with(const Cells& cells) const;

    /// As in 100, 12.5, 12,50 or 50.000. Nothing for 1,000 between commas, which could be either of two
    /// numbers.
    [[nodiscard]] std::optional<double> number(const std::string& text) const;

private:
    /// Nothing where a quote is never closed.
    [[nodiscard]] std::vector<Row> parse(char separator) const;
    [[nodiscard]] Cell cellBetween(std::size_t begin, std::size_t end) const;

    Decoded file_;
    char separator_ = ',';
    std::vector<Row> rows_;
};

/// Makes "Image Filter" and "image_filter" the same.
std::string lettersOf(const std::string& text);

/// For a cell of a new file. A spreadsheet would run one that begins like a formula, even in quotes.
std::string csvCell(const std::string& text);

} // namespace steps
