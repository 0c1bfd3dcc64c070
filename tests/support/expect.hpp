// The checks of a test that judges a learner. Each says in words what was expected and what happened.
//
//     expect(isEqual("the number of levels of a 5x3 image", levelCount({5, 3}), 3));
//     require(run.clean());
//     prefer(idleWaits.empty(), "An idle wait stops all queues. A fence waits for this submission alone.");
#pragma once

#include "support/catch.hpp"
#include "support/shown.hpp"
#include "support/verdict.hpp"

#include <cmath>
#include <source_location>
#include <utility>

namespace steps::test {

using Place = std::source_location;

/// Fails the test, which goes on.
void expect(const Verdict& verdict, Place place = Place::current());
void expect(bool holds, const std::string& otherwise, Place place = Place::current());

/// Fails the test, and leaves it.
void require(const Verdict& verdict, Place place = Place::current());
void require(bool holds, const std::string& otherwise, Place place = Place::current());

/// For what is correct but wasteful. A learner passes, with a note. The course's own code fails.
void prefer(const Verdict& verdict, Place place = Place::current());
void prefer(bool holds, const std::string& otherwise, Place place = Place::current());

/// `what` is a noun phrase, here and below: "the memory type for cpuReads on a graphics card".
Verdict compared(bool passed, const std::string& what, const std::string& expected,
                 const std::string& actual);

template <typename Actual, typename Expected = Actual>
Verdict isEqual(const std::string& what, const Actual& actual, const Expected& expected) {
    if constexpr (std::is_arithmetic_v<Actual> && std::is_arithmetic_v<Expected>) {
        return compared(static_cast<long double>(actual) == static_cast<long double>(expected), what,
                        shown(expected), shown(actual));
    } else {
        return compared(actual == expected, what, shown(expected), shown(actual));
    }
}

Verdict isNear(const std::string& what, double actual, double expected, double tolerance);

Verdict isAtLeast(const std::string& what, const auto& actual, const auto& least) {
    return compared(static_cast<long double>(actual) >= static_cast<long double>(least), what,
                    "at least " + shown(least), shown(actual));
}

Verdict isAtMost(const std::string& what, const auto& actual, const auto& most) {
    return compared(static_cast<long double>(actual) <= static_cast<long double>(most), what,
                    "at most " + shown(most), shown(actual));
}

/// `actual` is a vk::Flags, a list, or an array in the trace. It may hold more than `wanted`.
template <typename Actual, typename Wanted>
Verdict includes(const std::string& what, const Actual& actual, const Wanted& wanted) {
    bool found = false;
    if constexpr (requires { actual.has(wanted); }) {
        found = actual.has(wanted);
    } else if constexpr (std::ranges::range<Actual>) {
        found = std::find(actual.begin(), actual.end(), wanted) != actual.end();
    } else {
        found = (actual & wanted) == wanted;
    }
    return compared(found, what, "to include " + shown(wanted), shown(actual));
}

Verdict hasText(const std::string& what, const std::string& text, const std::string& part);

/// `attempt` has to throw an Exception, whose message holds `part`.
template <typename Exception>
Verdict throwsOn(const std::string& what, const auto& attempt, const std::string& part = "") {
    try {
        static_cast<void>(attempt());
    } catch (const Exception& error) {
        // A starter's stub throws too.
        if (std::string_view{error.what()}.starts_with("not written yet")) {
            throw;
        }
        return hasText("the message of the exception for " + what, error.what(), part);
    }
    return compared(false, what, "an exception", "none was thrown");
}

} // namespace steps::test
