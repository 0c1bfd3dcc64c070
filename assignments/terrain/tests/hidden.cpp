#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the terrain meets the rubric on scenes drawn from the seed", "[hidden]") {
    judgeTerrain(Visibility::hidden);
}

} // namespace steps::test
