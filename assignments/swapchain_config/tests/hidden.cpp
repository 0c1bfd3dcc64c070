#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the plans meet the rubric on questions drawn from the seed", "[hidden]") {
    judgeConfiguring(Visibility::hidden);
}

} // namespace steps::test
