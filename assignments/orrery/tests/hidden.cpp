#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the orrery meets the rubric on scenes drawn from the seed", "[hidden]") {
    judgeOrrery(Visibility::hidden);
}

} // namespace steps::test
