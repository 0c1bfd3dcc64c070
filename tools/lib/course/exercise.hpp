// Runs a chapter's own tests on a learner's version of it.
#pragma once

#include "course/compile.hpp"
#include "course/grader.hpp"

#include <functional>

namespace steps {

/// One thing that tests/support/record.cpp wrote.
struct TestEvent {
    std::string kind;
    std::string text;
    /// For a planned test: its tags.
    std::vector<std::string> about;
};

using FailureListener = std::function<void(const LineResult&)>;

/// A line of one point for each test that is about a region, and one more for the run on every simulated GPU.
/// A test that was not reached has no message. `keep` receives the pictures of failures, and a learner's own
/// programs. `tell` gets the first failure once, as soon as it is known.
Result checkExercise(const Work& work, const std::filesystem::path& keep, const FailureListener& tell = {});

} // namespace steps
