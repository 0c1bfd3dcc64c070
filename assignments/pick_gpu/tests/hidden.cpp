#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the choices meet the rubric on questions drawn from the seed", "[hidden]") {
    judgePicking(Visibility::hidden);
}

} // namespace steps::test
