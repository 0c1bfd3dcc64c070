// The brief's maths on the CPU, and the inputs that it is tried on.
#pragma once

#include "common/png.hpp"

#include <compare>

namespace steps::test {

struct FilterCase {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    int radius = 0;
    double gain = 0;
    std::uint32_t seed = 0;

    auto operator<=>(const FilterCase&) const = default;
};

/// Patches of color for strong edges, under grain for the blur to remove.
Picture makeInput(const FilterCase& input);

[[gnu::weak]] Picture expectedOutput(const FilterCase& input);

} // namespace steps::test
