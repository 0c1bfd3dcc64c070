#include "course/side_by_side.hpp"

#include "formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {
namespace {

/// Takes what fits in a column off the front of a line: up to a space, where there is one in its second half.
std::string takeColumn(std::string_view& line, std::size_t column) {
    std::size_t length = std::min(line.size(), column);
    if (const std::size_t space = line.rfind(' ', column);
        line.size() > column && space != std::string_view::npos && space > column / 2) {
        length = space;
    }
    // A letter's bytes stay together.
    while (length > 1 && length < line.size() && (static_cast<unsigned char>(line[length]) & 0xC0U) == 0x80) {
        --length;
    }
    std::string taken{line.substr(0, length)};
    line.remove_prefix(length);
    return taken;
}

std::string rowOf(std::string_view left, char sign, std::string_view right, std::size_t column) {
    std::string rows;
    while (rows.empty() || !left.empty() || !right.empty()) {
        const std::string leftPart = takeColumn(left, column);
        std::string row = fmt::format("{:{}} {} {}", leftPart, column, sign, takeColumn(right, column));
        rows += row.erase(row.find_last_not_of(' ') + 1) + '\n';
    }
    return rows;
}

} // namespace

std::string sideBySide(std::string_view unifiedDiff, std::string_view leftTitle, std::string_view rightTitle,
                       std::size_t width) {
    const std::size_t column = (std::max<std::size_t>(width, 43) - 3) / 2;
    std::string text = rowOf(leftTitle, ' ', rightTitle, column);
    std::vector<std::string> left;
    std::vector<std::string> right;
    const auto endChange = [&] {
        for (std::size_t index = 0; index < std::max(left.size(), right.size()); ++index) {
            const bool hasLeft = index < left.size();
            const bool hasRight = index < right.size();
            const char sign = hasLeft && hasRight ? '|' : hasLeft ? '<' : '>';
            text += rowOf(hasLeft ? left[index] : "", sign, hasRight ? right[index] : "", column);
        }
        left.clear();
        right.clear();
    };
    unifiedDiff.remove_prefix(std::min(unifiedDiff.find("\n@@"), unifiedDiff.size()));
    for (const std::string& line : split(replaceAll(unifiedDiff, "\t", "    "), '\n')) {
        if (line.starts_with('-') || line.starts_with('+')) {
            (line[0] == '-' ? left : right).push_back(line.substr(1));
        } else if (line.starts_with(' ')) {
            endChange();
            text += rowOf(line.substr(1), ' ', line.substr(1), column);
        } else if (line.starts_with('@')) {
            endChange();
            text += rowOf(std::string(column, '-'), ' ', std::string(column, '-'), column);
        }
    }
    endChange();
    return text;
}

} // namespace steps
