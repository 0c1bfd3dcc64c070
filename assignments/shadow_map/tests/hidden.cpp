#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the shadows meet the rubric on scenes drawn from the seed", "[hidden]") {
    judgeYard(Visibility::hidden);
}

} // namespace steps::test
