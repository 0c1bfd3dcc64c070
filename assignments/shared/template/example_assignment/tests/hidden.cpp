// The students' edition has no file whose name begins with "hidden".
#include "lines.hpp"

#include "support/catch.hpp"

TEST_CASE("the counts meet the rubric on the hidden questions", "[hidden]") {
    steps::test::judgeCounts(steps::test::Visibility::hidden);
}
