#include "support/catch.hpp"

#include "support/record.hpp"
#include "support/session.hpp"

#if STEPS_CATCH_MAJOR >= 3
#include <catch2/catch_session.hpp>
#endif

namespace steps::test {
namespace {

std::vector<std::string> reasons;

} // namespace

#if STEPS_CATCH_MAJOR >= 3
int runCatchSession(int argc, char** argv) {
    return Catch::Session{}.run(argc, argv);
}
#endif

void skipTest(const std::string& reason) {
    reasons.push_back(reason);
    WARN("skipped: " << reason);
    // Catch2 2 has no SKIP. Both versions take this exception to mean "stop here", and count no failure for
    // it.
    throw Catch::TestFailureException{};
}

const std::vector<std::string>& skipReasons() {
    return reasons;
}

Catch::ScopedMessage readLesson(const std::string& chapter, const std::string& heading) {
    const std::string advice = "Read \"" + heading + "\" in docs/chapters/" + chapter + ".md";
    recordLesson(advice);
    return Catch::ScopedMessage{Catch::MessageBuilder{"INFO", CATCH_INTERNAL_LINEINFO, Catch::ResultWas::Info}
                                << advice};
}

} // namespace steps::test
