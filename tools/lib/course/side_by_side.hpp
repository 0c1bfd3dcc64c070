#pragma once

#include <string>
#include <string_view>

namespace steps {

/// Lays out a unified diff of one file in two columns, within `width`. A long line wraps, so nothing is cut
/// off. The sign between the columns is <, > or | where only the left has the line, only the right, or they
/// differ.
std::string sideBySide(std::string_view unifiedDiff, std::string_view leftTitle, std::string_view rightTitle,
                       std::size_t width);

} // namespace steps
