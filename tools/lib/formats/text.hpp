#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace steps {

/// Only ASCII letters change.
std::string lowerCase(std::string text);

std::string replaceAll(std::string_view text, std::string_view from, std::string_view to);

std::vector<std::string> split(std::string_view text, char separator);

/// Decimal digits only.
std::optional<std::uint64_t> parseWholeNumber(std::string_view text);

/// Puts `prefix` before each line, and ends each with a newline.
std::string prefixLines(std::string_view text, std::string_view prefix);

/// Breaks at spaces into lines of at most `width`, where it can, and ends each with a newline.
std::string wrapWords(std::string_view text, std::size_t width);

/// The start of a long message, with a last line that says how much was left out.
std::string firstLines(std::string_view text, std::size_t count, std::size_t longestLine = 400);

/// Replaces control characters, so that a student's text cannot steer the terminal.
std::string printable(std::string text);

/// Whether JSON nests deeper than 64 levels, which ours never does. Copying it could overflow the stack.
bool nestsTooDeep(std::string_view json);

/// How many letters must be added, removed or replaced to make one word the other.
std::size_t editDistance(std::string_view from, std::string_view to);

} // namespace steps
