// The pages about one submission.
#pragma once

#include "marking/marks.hpp"

namespace steps {

/// A whole file, with a heading and a line below that.
std::string htmlPage(const std::string& heading, const std::string& below, const std::string& body);

std::string studentPage(const Marks& marks, const Marked& marked);
/// The same in plain text, with no pictures.
std::string studentText(const Marks& marks, const Marked& marked);

/// For the instructor alone: the sources, and all that the hidden tests saw.
std::string reviewPage(const Marks& marks, const Marked& marked);

} // namespace steps
