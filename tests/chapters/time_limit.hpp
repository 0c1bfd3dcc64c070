// A mistake with a fence shows as a wait that never ends. These turn such a wait into a failure.
#pragma once

#include "support/run.hpp"

#include <chrono>
#include <cstdlib>
#include <future>
#include <iostream>

namespace steps::test {

/// Many times what a few small frames take, even on a busy machine.
constexpr std::chrono::seconds shortTime{15};

/// Runs bin/<program> headless and under validation, and ends it after a short time.
inline Run runBriefly(const std::string& program, std::vector<std::string> flags,
                      const Environment& environment = {}) {
    flags.insert(flags.begin(), {programFile(program).string(), "--headless"});
    Run run = runObserved({.words = std::move(flags), .environment = environment, .timeLimit = shortTime});
    run.trace = run.trace.inTaughtForm();
    return run;
}

/// For code that runs within the test. A wait cannot be interrupted, so this ends the whole test program.
class TimeLimit {
public:
    explicit TimeLimit(const std::string& advice)
        : watcher_{std::async(std::launch::async, [advice, done = done_.get_future()] {
              if (done.wait_for(2 * shortTime) == std::future_status::timeout) {
                  std::cout << "FAILED: a wait never ended. " << advice << '\n' << std::flush;
                  std::_Exit(EXIT_FAILURE);
              }
          })} {}
    ~TimeLimit() { done_.set_value(); }
    TimeLimit(const TimeLimit&) = delete;
    TimeLimit& operator=(const TimeLimit&) = delete;

private:
    std::promise<void> done_;
    std::future<void> watcher_;
};

} // namespace steps::test
