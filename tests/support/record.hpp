// Tells `vksteps check` how each test goes, in the file that STEPS_RECORD names. docs/exercises.md has its
// format.
#pragma once

#include <string>

namespace steps::test {

void startRecord();

/// For the failures of this test from now on.
void recordLesson(const std::string& advice);

/// Returns false where there is no record, since the code under test is the course's own.
bool recordNote(const std::string& note);

} // namespace steps::test
