#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the program meets the rubric on scenes drawn from the seed", "[hidden]") {
    judgeFromScratch(Visibility::hidden);
}

} // namespace steps::test
