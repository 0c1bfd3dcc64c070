#pragma once

#include "formats/encoding.hpp"

#include <filesystem>
#include <map>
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

    /// The file's bytes, with ASCII text in one column of some rows.
    [[nodiscard]] std::string with(std::size_t column, const std::map<const Row*, std::string>& texts) const;

private:
    /// Nothing where a quote is never closed.
    [[nodiscard]] std::vector<Row> parse(char separator) const;
    [[nodiscard]] Cell cellBetween(std::size_t begin, std::size_t end) const;

    Decoded file_;
    char separator_ = ',';
    std::vector<Row> rows_;
};

} // namespace steps
