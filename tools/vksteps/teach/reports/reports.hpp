// Each form that marks are handed on in. Names and messages are students' text, and stay text in all of them.
#pragma once

#include "marking/marks.hpp"

namespace steps {

/// For HTML and XML, in content and in attributes. What XML cannot hold is replaced.
std::string escapeMarkup(const std::string& text);
/// Only replaces the characters that XML has no way to write.
std::string fitForMarkup(const std::string& text);

/// What a student may be told about a line. Advice on a hidden test can quote the program, which has seen the
/// hidden input, so they get fixed words instead.
std::string feedbackOn(const LineResult& line);

/// "expected", "actual" or "difference".
std::string roleOf(const std::filesystem::path& picture);
std::string dataUrlOf(const std::filesystem::path& picture);

std::string formatTable(const Marks& marks);
std::string formatCsv(const Marks& marks);
std::string formatJunit(const Marks& marks);
std::string formatForGradescope(const Result& result);
std::string formatForPrairieLearn(const Result& result);

/// index.html for the instructor, and in students/ a page for each that needs no other file.
void writePages(const Marks& marks, const std::filesystem::path& folder);

} // namespace steps
