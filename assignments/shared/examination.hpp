// The tests' side of shared/quiz.hpp.
#pragma once

#include "shared/rubric.hpp"

namespace steps::test {

struct Examination {
    std::string unit;
    std::string topic;
    /// The hidden test asks other questions, and more.
    Visibility visibility = Visibility::visible;
    std::function<std::string(std::uint32_t seed)> describe;
    std::function<Judgment(std::uint32_t seed, const std::string& answer)> mark;
};

/// The first wrong answer, with its question and the flags that ask it again.
Judgment examine(const Examination& examination);

} // namespace steps::test
