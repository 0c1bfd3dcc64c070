#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the culling meets the rubric in buildings drawn from the seed", "[hidden]") {
    judgeCulling(Visibility::hidden);
}

} // namespace steps::test
