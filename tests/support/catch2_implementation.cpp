#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

#include "session.hpp"

int steps::test::runCatchSession(int argc, char** argv) {
    return Catch::Session{}.run(argc, argv);
}
