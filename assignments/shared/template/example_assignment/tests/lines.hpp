// The rubric. Students get this file, so it checks an answer and does not show how to find one.
#pragma once

#include "../program/questions.hpp"
#include "shared/examination.hpp"

namespace steps::test {

inline Judgment markCount(const RowQuestion& question, const std::string& answer) {
    const std::uint64_t covered = std::strtoull(answer.c_str(), nullptr, 10) * question.groupSize;
    if (covered < question.width) {
        return Problem{"Some pixels are left uncovered.", "You answered " + answer + '.'};
    }
    if (covered - question.width >= question.groupSize) {
        return Problem{"One group has nothing to do.", "You answered " + answer + '.'};
    }
    return std::nullopt;
}

inline void judgeCounts(Visibility visibility) {
    for (const std::string line : {"even", "uneven"}) {
        judge(line, visibility, [&] {
            return examine({
                .unit = "example_assignment",
                .topic = line,
                .visibility = visibility,
                .describe = [&](std::uint32_t seed) { return RowQuestion{line, seed}.describe(); },
                .mark = [&](std::uint32_t seed,
                            const std::string& answer) { return markCount({line, seed}, answer); },
            });
        });
    }
}

} // namespace steps::test
