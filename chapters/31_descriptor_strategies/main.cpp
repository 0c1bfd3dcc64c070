#include "14_graphics_pipeline/rendering.hpp"
#include "31_descriptor_strategies/strategy_runner.hpp"
#include "common/clock.hpp"
#include "common/error.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

constexpr std::uint32_t mostBlocks = 20000;

struct Choices {
    OrbitCamera camera{.target = {0, 1.8f, 0}, .yaw = -28, .pitch = 26, .distance = 14.5f};
    std::string strategy = "each";
    std::uint32_t blocks = 96;
    bool time = false;
};

/// Each of the first four frames adds a quarter of the blocks, as if they were still being loaded.
std::uint32_t blocksAfter(std::uint64_t frames, std::uint32_t all) {
    return frames < 3 ? (all * static_cast<std::uint32_t>(frames + 1) + 3) / 4 : all;
}

void run(const Options& options, Findings& findings, Choices& choices) {
    if (choices.blocks == 0 || choices.blocks > mostBlocks) {
        throw Error{fmt::format("--blocks has to be from 1 to {}.", mostBlocks), exitUsage};
    }
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window, {.optional = featuresForStrategies(choices.strategy)}};
    const std::vector<Strategy> strategies = chooseStrategies(choices.strategy, gpu);
    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.vsync = !choices.time}, .use = colorTarget, .frameLimit = options.frames}};
    Tower tower{gpu, loop.format(), loop.framesInFlight(), choices.blocks};
    StrategyRunner runner{gpu, tower, loop.framesInFlight(), strategies};

    const auto draw = [&](const Frame& frame) {
        choices.camera.follow(input.takeMotion());
        tower.begin(frame, choices.camera);
        runner.draw(frame, blocksAfter(loop.framesPresented(), choices.blocks));
        frame.commands.endRendering();
    };
    const Stopwatch stopwatch;
    loop.run({.resize = [&](vk::Extent2D extent) { tower.resize(extent); }, .draw = draw});
    const double milliseconds = stopwatch.milliseconds();

    runner.printCosts(choices.time);
    if (choices.time && loop.framesPresented() > 0) {
        fmt::print("{:.1f} ms a frame\n", milliseconds / static_cast<double>(loop.framesPresented()));
    }
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    std::vector<std::string> names{strategyNames.begin(), strategyNames.end()};
    names.emplace_back("each");
    const Program program{
        .summary = "Draws a tower of painted blocks, by five ways of handling descriptors.",
        .flags = withCameraFlags(
            choices.camera,
            {{"--strategy", &choices.strategy, "How a block gets its picture (default each, in turn)", names},
             {"--blocks", &choices.blocks, "How many blocks (default 96)"},
             {"--time", &choices.time, "Turn vsync off, and print the time of recording and of a frame"}}),
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
