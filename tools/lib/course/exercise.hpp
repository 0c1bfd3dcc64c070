// Runs a chapter's own tests on a learner's version of it.
#pragma once

#include "course/compile.hpp"
#include "course/grader.hpp"

namespace steps {

/// One thing that tests/support/record.cpp wrote. At most one field has a value.
struct TestEvent {
    std::optional<int> tests;
    std::optional<std::string> begun;
    std::optional<std::string> failure;
    std::optional<bool> passed;
};

/// A line of one point for each test, and one more for the run on every simulated GPU. A test that was not
/// reached has no message. `keep` receives the pictures of failures, and a learner's own programs.
Result checkExercise(const Work& work, const std::filesystem::path& keep);

} // namespace steps
