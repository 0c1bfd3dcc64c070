// Turns what a chapter's test said into what to do about it.
#pragma once

#include "course/grader.hpp"
#include "process/process.hpp"
#include "simulate/explanations.hpp"

namespace steps {

class Advisor {
public:
    /// `keep` is the folder with the learner's programs.
    Advisor(const Unit& unit, const std::filesystem::path& keep);

    [[nodiscard]] std::string advise(const RubricLine& test, const std::string& said) const;
    /// For a test that ended the whole test program.
    [[nodiscard]] std::string adviseOnEnd(const RubricLine& test, const Outcome& outcome) const;

private:
    [[nodiscard]] std::string whereToLook(const RubricLine& test) const;
    [[nodiscard]] std::string crashInTest(std::string test) const;

    const Unit& unit_;
    std::vector<Explanation> rules_;
    std::filesystem::path program_;
};

} // namespace steps
