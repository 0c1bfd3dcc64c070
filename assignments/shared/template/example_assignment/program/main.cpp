// Puts made-up questions to the student's function, and prints its answers.
#include "questions.hpp"

#include "common/program.hpp"
#include "example_assignment/groups.hpp"
#include "shared/quiz.hpp"

using namespace steps;

int main(int argc, char** argv) {
    Quiz quiz;
    const Program program{.summary = "Counts work groups", .flags = quiz.flags({"even", "uneven"})};
    return program.run(argc, argv, [&](const Options&, Findings&) {
        quiz.run([&](std::uint32_t seed) { return RowQuestion{quiz.topic, seed}.describe(); },
                 [&](std::uint32_t seed) {
                     const RowQuestion question{quiz.topic, seed};
                     return std::to_string(groupCount(question.width, question.groupSize));
                 });
    });
}
