#include "lines.hpp"

#include "support/catch.hpp"

using namespace steps::test;

TEST_CASE("the filter meets the rubric on the inputs that `check` uses", "[visible]") {
    const std::uint32_t seed = seedFor(Visibility::visible);
    judgeRubric(
        {
            // The second takes more work than any hidden input, so those are within the limits if it is.
            .blurOnly = {{.width = 96, .height = 64, .radius = 3, .gain = 0, .seed = seed},
                         {.width = 256, .height = 384, .radius = 3, .gain = 0, .seed = seed}},
            .edgesOnly = {{.width = 96, .height = 64, .radius = 0, .gain = 1.5, .seed = seed}},
            .both = {{.width = 96, .height = 64, .radius = 2, .gain = 2, .seed = seed}},
            .awkwardSizes = {{.width = 37, .height = 23, .radius = 2, .gain = 2, .seed = seed},
                             {.width = 1, .height = 1, .radius = 2, .gain = 2, .seed = seed}},
        },
        Visibility::visible);
}
