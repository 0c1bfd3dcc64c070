// Each form that marks are handed on in. Names and messages are students' text, and stay text in all of them.
#pragma once

#include "formats/encoding.hpp"
#include "marking/marks_folder.hpp"

namespace steps {

/// For HTML and XML, in content and in attributes. What XML cannot hold is replaced.
std::string escapeMarkup(const std::string& text);

/// What a student may be told about a line. Advice on a hidden test can quote the program, which has seen the
/// hidden input, so they get fixed words instead.
std::string feedbackOn(const LineResult& line);

/// "expected", "actual" or "difference".
std::string roleOf(const std::filesystem::path& picture);
std::string dataUrlOf(const std::filesystem::path& picture);

/// As in "76.5 / 100", or why there is no mark.
std::string markText(const Marked& marked, const char* between = " / ");
/// Late or a draft, in Moodle's words where there are any. Empty for work that was simply handed in.
std::string statusOf(const Student& student);
/// Sentences on how the mark came about, and on which files count.
std::vector<std::string> remarksOn(const Marked& marked);

std::string formatTable(const Marks& marks);
std::string formatCsv(const Marks& marks);
std::string formatJunit(const Marks& marks);
std::string formatForGradescope(const Marked& marked);
std::string formatForPrairieLearn(const Marked& marked);

/// What the instructor has to decide, and which submissions match. Each is empty where there is nothing.
std::string formatDecisions(const Marks& marks);
std::string formatResemblances(const Marks& marks);

/// index.html and review/ for the instructor, and in students/ a page for each that needs no other file.
/// Returns the names of those, in the submissions' order.
std::vector<std::string> writePages(const Marks& marks, MarksFolder& folder);

/// feedback.zip, for Canvas's or Moodle's bulk upload, where some submission came from one. Returns a
/// sentence on it, or nothing.
std::string writeFeedbackArchive(const Marks& marks, const std::vector<std::string>& pages,
                                 MarksFolder& folder);

} // namespace steps
