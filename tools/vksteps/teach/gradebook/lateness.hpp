#pragma once

#include "gradebook/adjustments.hpp"

namespace steps {

/// Takes what Moodle's worksheet says of a submission.
void applyStatus(Student& student, const std::string& status);

/// The tests' score, after the student's own row and the one for everyone who is late. Where the mark depends
/// on how late the work was and that is not known, it has no points, and its reason says so.
Mark adjustedMark(const Marked& marked, const Adjustment& own, const Adjustment& everyone);

} // namespace steps
