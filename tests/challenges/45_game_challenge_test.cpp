#include "45_game/rules.hpp"
#include "challenge/timeline.hpp"
#include "drawing.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

using namespace game;

constexpr const char* chapter = "45_game";

TEST_CASE("every seek gives the right world, within its limits", "[takeSnapshots][seek]") {
    const auto note = readLesson(chapter, "Recording and replaying input");
    const int length = GENERATE(1200, 777, 1, 0);
    Replay replay;
    World played;
    std::vector<std::uint32_t> checksums(1, checksumOf(played));
    for (int tick = 0; tick < length; ++tick) {
        replay.ticks.push_back({.left = tick % 7 < 3, .shoot = true, .start = tick == 5, .turn = tick % 90});
        step(played, replay.ticks.back());
        checksums.push_back(checksumOf(played));
    }
    int calls = 0;
    const Advance counted = [&](World& world, const Controls& controls) {
        require(++calls < 10'000, "advance was called 10000 times in one call.");
        step(world, controls);
    };
    const std::vector<World> snapshots = takeSnapshots(replay, counted);
    expect(isAtMost("the ticks that takeSnapshots runs", calls, length));
    expect(isAtMost(fmt::format("the snapshots of {} ticks", length), snapshots.size(), 2 + length / 100));

    World world;
    for (const int wanted :
         {0, 1, 2, 650, 651, 651, 655, 649, 99, 100, 101, 240, 239, 1199, 1200, 5000, 360, -4, 776}) {
        const std::int64_t from = world.tick;
        const int goal = std::clamp(wanted, 0, length);
        const std::string what = fmt::format("a seek from {} to {}, in {} ticks", from, wanted, length);
        calls = 0;
        seek(world, wanted, replay, snapshots, counted);
        require(isEqual("the tick after " + what, world.tick, goal));
        require(isEqual("the checksum after " + what, checksumOf(world), checksums[goal]));
        expect(isAtMost("the ticks run by " + what, calls,
                        goal < from ? 120 : std::min<Fixed>(goal - from, 120)));
        const bool copied = std::ranges::count(snapshots, goal, &World::tick) > 0 || goal == from;
        expect(copied || calls > 0, what + " did not call advance.");
    }
}

TEST_CASE("the viewer runs cleanly", "[takeSnapshots][seek]") {
    const auto note = readLesson(chapter, "Recording and replaying input");
    expect(frameIsSteady(draw("45_game_challenge", {"--size", "96x54"})));
}

} // namespace
} // namespace steps::test
