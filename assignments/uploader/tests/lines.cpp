#include "lines.hpp"

#include "../program/load.hpp"
#include "calls.hpp"

#include "shared/conduct.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

namespace steps::test {
namespace {

struct Move {
    std::string scene;
    std::string direction;
    std::uint32_t seed = 1;

    auto operator<=>(const Move&) const = default;
};

struct Moved {
    Run run;
    /// Set where the bytes did not arrive.
    Judgment failure;
    Trace calls;
};

Moved makeMove(const Move& move, const std::string& profile) {
    const std::vector<std::string> flags{"--scene",      move.scene, "--direction",
                                         move.direction, "--seed",   std::to_string(move.seed)};
    Moved moved{.run = runSubmission("uploader", flags, onProfile(profile))};
    const Trace& trace = moved.run.trace;
    const Trace marks = trace.all("vkQueueInsertDebugUtilsLabelEXT");
    moved.failure = howItEnded(moved.run);
    if (moved.failure && moved.run.outcome.err.find("wrong bytes in") != std::string::npos) {
        moved.failure->advice = fmt::format(
            "It leaves wrong bytes. Check each copy's offsets and size, each barrier's oldLayout, that it "
            "waits for a trip before it uses the staging buffer again, and that the CPU's side is {}.",
            move.direction == "up" ? "flushed" : "invalidated");
    } else if (!moved.failure && marks.with("labelName", Value::parse(R"("verified")")).empty()) {
        moved.failure = Problem{"Your program ended before the bytes were checked. Return from your "
                                "function: do not call exit()."};
    }
    if (moved.failure) {
        if (moved.run.outcome.err.find("not written yet") == std::string::npos) {
            moved.failure->details +=
                fmt::format("\nTo try it again: build/uploader {}", fmt::join(flags, " "));
        }
        return moved;
    }
    moved.calls = trace.after(marks[0]).before(marks[marks.size() - 2]);
    return moved;
}

const Moved& plainMove(const Move& move) {
    static std::map<Move, Moved> done;
    if (!done.contains(move)) {
        done.emplace(move, makeMove(move, ""));
    }
    return done.at(move);
}

Judgment namingFunction(const Move& move, Judgment problem) {
    if (problem) {
        problem->advice = fmt::format("In {}load(): {}", move.direction, problem->advice);
    }
    return problem;
}

/// Both directions have to arrive, and then to pass `test`.
Judgment bothWays(const std::string& scene, std::uint32_t seed,
                  const std::function<Judgment(const Move&, const Moved&)>& test) {
    for (const char* direction : {"up", "down"}) {
        const Move move{.scene = scene, .direction = direction, .seed = seed};
        const Moved& moved = plainMove(move);
        if (Judgment problem = moved.failure ? moved.failure : test(move, moved)) {
            return namingFunction(move, problem);
        }
    }
    return std::nullopt;
}

Judgment judgeBudget(const Move& move, const Moved& moved) {
    return findExcessStaging(moved.calls, makeLoad(move.scene, move.seed).stagingLimit);
}

Judgment judgeBatching(const Move& move, const Moved& moved) {
    const Load load = makeLoad(move.scene, move.seed);
    const std::size_t allowed = 3 * (load.size() / load.stagingLimit + 1);
    const std::size_t stalls = countStalls(moved.calls);
    const std::size_t allocations = moved.calls.count("vkAllocateMemory");
    if (stalls > allowed || allocations > 4) {
        return Problem{"It waits or allocates too often, as it would for nearly each item. Fill one staging "
                       "buffer with many items, and use it again.",
                       fmt::format("{}load() waits {} times, of {} allowed, and allocates {} times, of 4.",
                                   move.direction, stalls, allowed, allocations)};
    }
    return judgeBudget(move, moved);
}

Judgment judgeValidity(const Move& move, const Moved& moved) {
    if (Judgment problem = findAnyFinding(moved.run)) {
        return problem;
    }
    const Judgment unfinished = findUnfinishedWork(moved.calls);
    return unfinished || move.direction == "up"
               ? unfinished
               : findMissingHostBarrier(moved.calls, makeLoad(move.scene, move.seed));
}

/// A `large` that does not arrive has already cost its own line.
Judgment onManyAndLarge(std::uint32_t seed, const std::function<Judgment(const Move&, const Moved&)>& test) {
    const Judgment problem = bothWays("many", seed, test);
    const bool largeFails =
        bool{bothWays("large", seed, [](const Move&, const Moved&) { return Judgment{}; })};
    return problem || largeFails ? problem : bothWays("large", seed, test);
}

} // namespace

void judgeUploader(Visibility visibility) {
    const std::uint32_t seed = seedFor(visibility);
    for (const char* direction : {"up", "down"}) {
        for (const char* scene : {"buffers", "images"}) {
            const Move move{.scene = scene, .direction = direction, .seed = seed};
            judge(fmt::format("{}_{}", scene, direction), visibility,
                  [&] { return namingFunction(move, plainMove(move).failure); });
        }
    }
    judge("batched", visibility, [&] { return bothWays("many", seed, judgeBatching); });
    judge("large", visibility, [&] { return bothWays("large", seed, judgeBudget); });
    judge("valid", visibility, [&] { return onManyAndLarge(seed, judgeValidity); });
    judge("portable", visibility, [&] {
        return onManyAndLarge(seed, [](const Move& move, const Moved& plain) {
            // `many` takes ten times as long, and shows nothing more on most of them.
            const auto profiles = move.scene == "many"
                                      ? std::vector<std::string>{"mobile"}
                                      : std::vector<std::string>{"discrete", "mobile", "minimum", "lagging"};
            return onEachProfile(profiles, [&](const std::string& profile) {
                Moved other = makeMove(move, profile);
                // The line `valid` judges that.
                std::erase_if(other.run.findings.all,
                              [](const Finding& finding) { return finding.id == "SIMULATOR-host-barrier"; });
                return other.failure ? other.failure : findNewFinding(other.run, plain.run);
            });
        });
    });
}

TEST_CASE("the uploader meets the rubric on the loads that `check` uses", "[visible]") {
    judgeUploader(Visibility::visible);
}

} // namespace steps::test
