// For an assignment whose functions make decisions: its program can put made-up questions to them.
#pragma once

#include "common/environment.hpp"
#include "common/options.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <functional>

namespace steps {

/// A question is made from a topic and a seed, so the same flags ask it again under a debugger.
struct Quiz {
    std::string topic;
    std::uint32_t seed = 1;
    std::uint32_t count = 1;

    std::vector<Flag> flags(const std::vector<std::string>& topics) {
        return {{"--ask", &topic, "Answer a made-up question on this topic, and use no GPU", topics},
                {"--seed", &seed, "Which question (default 1)"},
                {"--count", &count, "Answer this many, with the seeds that follow (default 1)"}};
    }

    void run(const std::function<std::string(std::uint32_t)>& describe,
             const std::function<std::string(std::uint32_t)>& answer) const {
        if (count == 1) {
            fmt::print("{}\n", describe(seed));
        }
        // The tests take the answers from a file, where they cannot get lost among what the student prints.
        const std::string file = getEnvironment("STEPS_QUIZ_FILE");
        std::FILE* stream = file.empty() ? stdout : std::fopen(file.c_str(), "w");
        for (std::uint32_t number = 0; number < count && stream != nullptr; ++number) {
            fmt::print(stream, "answer: {}\n", answer(seed + number));
            // Out before the next question can crash.
            std::fflush(stream);
        }
    }
};

} // namespace steps
