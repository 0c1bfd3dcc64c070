#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the loop meets the rubric in runs drawn from the seed", "[hidden]") {
    judgeLoop(Visibility::hidden);
}

} // namespace steps::test
