#pragma once

namespace steps::test {

/// Runs the tests that the command line selects, and returns 0 if none failed.
int runCatchSession(int argc, char** argv);

} // namespace steps::test
