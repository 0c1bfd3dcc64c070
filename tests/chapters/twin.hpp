// Compares a chapter with its C twin.
#pragma once

#include "support/catch.hpp"
#include "support/pictures.hpp"
#include "support/run.hpp"

#include <sstream>

namespace steps::test {

/// The twin may print less than the chapter, but no line that differs, and it has to print each of `needed`.
inline void checkTwinPrintsTheSame(const std::string& id, const std::vector<std::string>& needed) {
    const Run chapter = runChapter(id);
    const Run twin = runTwin(id);
    REQUIRE(chapter.clean());
    REQUIRE(twin.clean());
    std::istringstream lines{twin.outcome.out};
    for (std::string line; std::getline(lines, line);) {
        CHECK_THAT('\n' + chapter.outcome.out, containsText('\n' + line + '\n'));
    }
    for (const std::string& part : needed) {
        CHECK_THAT(twin.outcome.out, containsText(part));
    }
}

/// A twin works out its matrices by other steps than glm. Their last bits differ, which may tip a pixel on an
/// edge.
constexpr Tolerance twinWithoutGlm{.channel = 1, .pixels = 5};

inline void checkTwinDrawsTheSame(const std::string& id, Tolerance tolerance = {.channel = 0}) {
    const std::vector<std::string> flags{"--frames", "5", "--size", "203x151"};
    const Run chapter = runChapter(id, flags);
    const Run twin = runTwin(id, flags);
    REQUIRE(chapter.clean());
    REQUIRE(twin.clean());
    CHECK(matchesPicture(twin.picture(), chapter.picture(), id + "-twin", tolerance));
}

} // namespace steps::test
