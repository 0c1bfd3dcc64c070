#include "22_blending/blending.hpp"
#include "24_models/time_step.hpp"
#include "45_game/devices.hpp"
#include "45_game/game_renderer.hpp"
#include "45_game/rules.hpp"
#include "45_game/stage.hpp"
#include "common/error.hpp"
#include "common/files.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;
using namespace steps::game;

namespace {

struct Choices {
    std::string replay;
    std::string record;
    float start = 0;
    float speed = 1;
    std::uint32_t samples = 4;
    bool paused = false;
};

Session startSession(const Choices& choices) {
    if (choices.speed <= 0 || choices.speed > 10'000 || choices.start < 0 || choices.start > 15'000) {
        throw Error{"--speed takes a number above 0, up to 10000, and --start takes 0 to 15000 seconds.",
                    exitUsage};
    }
    if (!choices.record.empty()) {
        requireWritable(choices.record);
    }
    std::optional<Replay> replay;
    if (!choices.replay.empty()) {
        replay = parseReplay(readFile(choices.replay, /*most=*/32 << 20), choices.replay);
    }
    Session session{std::move(replay), /*records=*/!choices.record.empty()};
    session.advance(choices.start, [] { return Controls{}; });
    return session;
}

void run(const Options& options, Findings& findings, const Choices& choices) {
    Session session = startSession(choices);
    Window window{options};
    Devices devices{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};
    GameRenderer renderer{gpu, loop.format(), loop.framesInFlight(), choices.samples};

    // [begin loop]
    Stage stage;
    TimeStep timeStep;
    const auto draw = [&](const Frame& frame) {
        const float deltaSeconds = timeStep.advance(frame.seconds);
        session.advance(choices.paused ? 0 : choices.speed * deltaSeconds, [&] { return devices.read(); });
        devices.captureCursor(session.world().phase == Phase::playing && !choices.paused &&
                              choices.replay.empty());
        renderer.record(frame, stage.describe(session.moment(), frame.extent, choices.paused));
    };
    // [end loop]
    const Stopwatch stopwatch;
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});

    const World& world = session.world();
    constexpr std::array phases{"not started", "playing", "won", "lost"};
    fmt::print("Tick {}: {}, score {}, checksum {}\n", world.tick,
               phases.at(static_cast<std::size_t>(world.phase)), world.score, checksumOf(world));
    fmt::print("Frames per second: {:.1f}\n",
               1000 * static_cast<double>(loop.framesPresented()) / stopwatch.milliseconds());
    if (!choices.record.empty()) {
        saveFile(choices.record, formatReplay(session.recording()));
    }
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Emberwatch: keep a fire alive until sunrise.",
        .flags = {{"--record", &choices.record, "Save your input to this file when the program ends"},
                  {"--replay", &choices.replay, "Play the input in this file"},
                  {"--start", &choices.start, "Skip this many seconds of the replay"},
                  {"--speed", &choices.speed, "How fast time runs (default 1). 0.7 makes the game easier"},
                  {"--samples", &choices.samples, "The most samples to use (default 4). 1 is the fastest"}},
        .switches = {{'P', "paused", &choices.paused, "Stop time, and free the cursor"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
