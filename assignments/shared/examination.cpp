#include "shared/examination.hpp"

#include <fmt/format.h>

#include <sstream>

namespace steps::test {
namespace {

std::vector<std::string> answersIn(const std::string& output) {
    constexpr std::string_view prefix = "answer: ";
    std::vector<std::string> answers;
    std::istringstream lines{output};
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with(prefix)) {
            answers.push_back(line.substr(prefix.size()));
        }
    }
    return answers;
}

} // namespace

Judgment examine(const Examination& examination) {
    const bool hidden = examination.visibility == Visibility::hidden;
    const std::uint32_t count = hidden ? 1000 : 200;
    const std::uint32_t first = seedFor(examination.visibility);
    const Run run =
        runSubmission(examination.unit, {"--ask", examination.topic, "--seed", std::to_string(first),
                                         "--count", std::to_string(count)});
    const std::vector<std::string> answers = answersIn(run.outcome.out);
    for (std::uint32_t number = 0; number < count; ++number) {
        const std::uint32_t seed = first + number;
        Judgment problem =
            number < answers.size() ? examination.mark(seed, answers[number]) : howItEnded(run);
        if (!problem && number >= answers.size()) {
            problem = Problem{
                "Your program ended before it had answered. Return from your function: do not call exit()."};
        }
        if (problem && run.outcome.err.find("not written yet") == std::string::npos) {
            problem->details +=
                fmt::format("\n{}\nTo ask it again: build/{} --ask {} --seed {}", examination.describe(seed),
                            examination.unit, examination.topic, seed);
        }
        if (problem) {
            return problem;
        }
    }
    return howItEnded(run);
}

} // namespace steps::test
