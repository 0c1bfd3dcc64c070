#include "22_blending/blending.hpp"
#include "24_models/time_step.hpp"
#include "45_game/devices.hpp"
#include "45_game/game_renderer.hpp"
#include "45_game/rules.hpp"
#include "45_game/stage.hpp"
#include "challenge/timeline.hpp"
#include "common/files.hpp"
#include "common/program.hpp"

using namespace steps;
using namespace steps::game;

namespace {

constexpr const char* shortReplay =
    "emberwatch replay 1\n1 E 0 0\n240 - 0 0\n80 F 30 0\n80 F -30 0\n600 F 30 0\n";

void run(const Options& options, Findings& findings, const std::string& file) {
    const Replay replay = parseReplay(file.empty() ? shortReplay : readFile(file, /*most=*/32 << 20), file);
    const std::vector<World> snapshots = takeSnapshots(replay, step);

    Window window{options};
    const Input input{window.handle(), options.switches, Mouse::unused};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};
    GameRenderer renderer{gpu, loop.format(), loop.framesInFlight(), /*samples=*/4};

    Stage stage;
    TimeStep timeStep;
    FixedStep clock;
    World world;
    const auto draw = [&](const Frame& frame) {
        const Fixed arrows = controlsFromKeys(input.heldKeys()).turn;
        const int speed = arrows > 0 ? -1 : arrows < 0 ? 8 : 1;
        seek(world, world.tick + speed * clock.advance(timeStep.advance(frame.seconds)), replay, snapshots,
             step);
        renderer.record(frame, stage.describe({world, world}, frame.extent));
    };
    loop.run({.resize = [&](vk::Extent2D extent) { renderer.resize(extent); }, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    std::string file;
    const Program program{.summary = "Plays a replay. The arrow keys rewind it and speed it up.",
                          .flags = {{"--replay", &file, "The replay to play (default: a short one)"}}};
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, file); });
}
