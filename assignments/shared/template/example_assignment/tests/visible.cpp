#include "lines.hpp"

#include "support/catch.hpp"

TEST_CASE("the counts meet the rubric on the visible questions", "[visible]") {
    steps::test::judgeCounts(steps::test::Visibility::visible);
}
