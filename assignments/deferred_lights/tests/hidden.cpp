#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the gallery meets the rubric on scenes drawn from the seed", "[hidden]") {
    judgeGallery(Visibility::hidden);
}

} // namespace steps::test
