#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the city meets the rubric on scenes drawn from the seed", "[hidden]") {
    judgeCity(Visibility::hidden);
}

} // namespace steps::test
