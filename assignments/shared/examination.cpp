#include "shared/examination.hpp"

#include "common/files.hpp"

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

/// So many go to one run, so that the limits of a run suit a hidden test too.
constexpr std::uint32_t count = 200;

Judgment examineFrom(const Examination& examination, std::uint32_t first) {
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.path() / "answers";
    writeFile(file, "");
    const Run run = runSubmission(
        examination.unit,
        {"--ask", examination.topic, "--seed", std::to_string(first), "--count", std::to_string(count)},
        {{"STEPS_QUIZ_FILE", file.string()}});
    const std::vector<std::string> answers = answersIn(std::filesystem::exists(file) ? readFile(file) : "");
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

} // namespace

Judgment examine(const Examination& examination) {
    const std::uint32_t runs = examination.visibility == Visibility::hidden ? 5 : 1;
    Judgment problem;
    for (std::uint32_t run = 0; run < runs && !problem; ++run) {
        problem = examineFrom(examination, seedFor(examination.visibility) + run * count);
    }
    return problem;
}

} // namespace steps::test
