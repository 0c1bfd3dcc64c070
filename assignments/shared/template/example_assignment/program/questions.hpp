// The program and the tests make the same question from a topic and a seed.
#pragma once

#include <cstdint>
#include <string>

namespace steps {

struct RowQuestion {
    std::uint32_t width = 0;
    std::uint32_t groupSize = 0;

    RowQuestion(const std::string& topic, std::uint32_t seed);
    [[nodiscard]] std::string describe() const;
};

} // namespace steps
