// Only a build with Catch2 2 compiles this, but the linter reads it in any.
#if __has_include(<catch2/catch.hpp>)
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

#include "session.hpp"

int steps::test::runCatchSession(int argc, char** argv) {
    return Catch::Session{}.run(argc, argv);
}
#endif
