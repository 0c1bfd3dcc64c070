#include "lines.hpp"

#include "support/catch.hpp"

namespace steps::test {

TEST_CASE("the uploader meets the rubric on loads drawn from the seed", "[hidden]") {
    judgeUploader(Visibility::hidden);
}

} // namespace steps::test
