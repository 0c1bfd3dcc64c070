#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the renderer meets the rubric on a town drawn from the seed", "[hidden]") {
    judgeTown(Visibility::hidden);
}

} // namespace steps::test
