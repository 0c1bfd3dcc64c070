#include "lines.hpp"

#include "support/catch.hpp"

#include <random>

using namespace steps::test;

TEST_CASE("the filter meets the rubric on inputs drawn from the seed", "[hidden]") {
    std::mt19937 random{assignmentSeed()};
    const auto next = [&] { return static_cast<std::uint32_t>(random()); };
    const auto side = [&] { return 32 * (2 + next() % 3); };
    const auto oddSide = [&] { return 2 * (20 + next() % 60) + 1; };
    const auto radius = [&] { return static_cast<int>(4 + next() % 4); };
    // Eighths are exact both as text and as floats.
    const auto gain = [&] { return (17 + next() % 8) / 8.0; };
    judgeRubric(
        {
            .blurOnly = {{.width = side(), .height = side(), .radius = 8, .gain = 0, .seed = next()}},
            .edgesOnly = {{.width = side(), .height = side(), .radius = 0, .gain = gain(), .seed = next()}},
            .both = {{.width = side(), .height = side(), .radius = radius(), .gain = gain(), .seed = next()}},
            .awkwardSizes =
                {{.width = 1, .height = oddSide(), .radius = 1, .gain = gain(), .seed = next()},
                 {.width = 256 + oddSide(), .height = 3, .radius = radius(), .gain = gain(), .seed = next()}},
        },
        Visibility::hidden);
}
