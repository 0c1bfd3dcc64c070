#include "14_graphics_pipeline/rendering.hpp"
#include "44_descriptor_heaps/heap_tower.hpp"
#include "common/clock.hpp"
#include "common/error.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <algorithm>

using namespace steps;

namespace {

constexpr std::uint32_t mostBlocks = 20000;

struct Choices {
    OrbitCamera camera{.target = {0, 1.8f, 0}, .yaw = -28, .pitch = 26, .distance = 14.5f};
    std::string strategy = "each";
    std::uint32_t blocks = 96;
    bool time = false;
};

struct Cost {
    CallCounts lastCalls;
    std::uint64_t frames = 0;
    double milliseconds = 0;
};
using Costs = std::array<Cost, heapStrategyNames.size()>;

void printResults(const HeapLayout& heap, const Costs& costs, const Choices& choices) {
    fmt::print("resource heap: {} bytes, aligned to {}\n", heap.size, heap.alignment);
    fmt::print("  buffers at {}, of {} bytes each\n", heap.buffers.offset, heap.buffers.stride);
    fmt::print("  images at {}, of {} bytes each\n", heap.images.offset, heap.images.stride);
    fmt::print("  {} reserved bytes at {}\n", heap.reserved.size, heap.reserved.offset);
    fmt::print("strategy  pushes   draws{}\n", choices.time ? "  ns to record a block" : "");
    for (std::size_t index = 0; index < costs.size(); ++index) {
        if (const Cost& cost = costs[index]; cost.frames > 0) {
            const double each = 1e6 * cost.milliseconds / static_cast<double>(cost.frames * choices.blocks);
            fmt::print("{:8} {:7} {:7}{}\n", heapStrategyNames[index], cost.lastCalls.pushes,
                       cost.lastCalls.draws, choices.time ? fmt::format(" {:21.1f}", each) : "");
        }
    }
}

void run(const Options& options, Findings& findings, Choices& choices) {
    if (choices.blocks == 0 || choices.blocks > mostBlocks) {
        throw Error{fmt::format("--blocks has to be from 1 to {}.", mostBlocks), exitUsage};
    }
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window, {.required = {descriptorHeaps, imageIndexing}}};
    const vk::SurfaceFormatKHR target = chooseFormat(querySurface(gpu).formats);
    const FrameLoopSettings settings{.swapchain = {.vsync = !choices.time, .format = target},
                                     .use = colorTarget,
                                     .frameLimit = options.frames};
    // The heaps have to outlive the loop's command buffers, which bind their reserved ranges.
    HeapTower tower{gpu, target.format, settings.framesInFlight, choices.blocks};
    FrameLoop loop{gpu, window, settings};

    Costs costs;
    // "each" is not among the names.
    const auto named = static_cast<std::size_t>(std::ranges::distance(
        heapStrategyNames.begin(), std::ranges::find(heapStrategyNames, choices.strategy)));
    const auto draw = [&](const Frame& frame) {
        const std::size_t turn = named < costs.size() ? named : loop.framesPresented() % costs.size();
        choices.camera.follow(input.takeMotion());
        tower.begin(frame, choices.camera);
        const Stopwatch recording;
        costs[turn].lastCalls = tower.drawBlocks(frame, static_cast<HeapStrategy>(turn), choices.blocks);
        costs[turn].milliseconds += recording.milliseconds();
        ++costs[turn].frames;
        frame.commands.endRendering();
    };
    const Stopwatch stopwatch;
    loop.run({.resize = [&](vk::Extent2D extent) { tower.resize(extent); }, .draw = draw});
    const double milliseconds = stopwatch.milliseconds();

    printResults(tower.resources().layout, costs, choices);
    if (choices.time && loop.framesPresented() > 0) {
        fmt::print("{:.1f} ms a frame\n", milliseconds / static_cast<double>(loop.framesPresented()));
    }
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    std::vector<std::string> names{heapStrategyNames.begin(), heapStrategyNames.end()};
    names.emplace_back("each");
    const Program program{
        .summary = "Draws chapter 31's tower from descriptor heaps.",
        .flags = withCameraFlags(
            choices.camera,
            {{"--strategy", &choices.strategy, "How a block gets its picture (default each, in turn)", names},
             {"--blocks", &choices.blocks, "How many blocks (default 96)"},
             {"--time", &choices.time, "Turn vsync off, and print the time of recording and of a frame"}}),
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
