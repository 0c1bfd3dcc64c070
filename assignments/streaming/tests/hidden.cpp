#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the stream meets the rubric on pictures drawn from the seed", "[hidden]") {
    judgeStream(Visibility::hidden);
}

} // namespace steps::test
