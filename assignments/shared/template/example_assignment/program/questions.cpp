#include "questions.hpp"

#include "shared/dice.hpp"

#include <fmt/format.h>

namespace steps {

RowQuestion::RowQuestion(const std::string& topic, std::uint32_t seed) {
    Dice dice{seed};
    groupSize = 8 * dice.roll(1, 16);
    width = groupSize * dice.roll(1, 50);
    width += topic == "even" ? 0 : dice.roll(1, groupSize - 1);
}

std::string RowQuestion::describe() const {
    return fmt::format("The row has {} pixels, and a group has {}.", width, groupSize);
}

} // namespace steps
