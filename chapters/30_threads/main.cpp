#include "14_graphics_pipeline/rendering.hpp"
#include "30_threads/ringed_planet.hpp"
#include "common/clock.hpp"
#include "common/error.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <algorithm>

using namespace steps;

namespace {

constexpr std::uint32_t mostThreads = 64;
constexpr std::uint32_t mostDraws = 200'000;

struct Choices {
    OrbitCamera camera{.target = {0, -0.9f, 0}, .yaw = 20, .pitch = 30, .distance = 14};
    std::uint32_t threads = 4;
    /// With 0, the number of draws follows the picture's size.
    std::uint32_t draws = 0;
    bool tint = false;
    bool time = false;
};

/// The more cubes there are, the smaller they get. With this many, each is still a few pixels wide.
std::uint32_t drawsToFill(vk::Extent2D size) {
    const std::uint64_t pixels = std::uint64_t{size.width} * size.height;
    return static_cast<std::uint32_t>(std::clamp<std::uint64_t>(pixels / 120, 1, mostDraws));
}

void run(const Options& options, Findings& findings, Choices& choices) {
    if (choices.threads > mostThreads || choices.draws > mostDraws) {
        throw Error{fmt::format("--threads can be {} at most, and --draws {}.", mostThreads, mostDraws),
                    exitUsage};
    }
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window};
    // A software driver draws on the same cores that we record on. With one frame in flight, it does not
    // disturb the timing.
    FrameLoop loop{
        gpu,
        window,
        {.use = colorTarget, .framesInFlight = choices.time ? 1u : 2u, .frameLimit = options.frames}};

    const std::uint32_t draws = choices.draws != 0 ? choices.draws : drawsToFill(options.size);
    RingedPlanet planet{gpu, loop.format(), loop.framesInFlight(), choices.threads, draws};
    fmt::print("{} draws a frame, recorded on {} thread(s)\n", draws, choices.threads);

    double milliseconds = 0;
    double framesRecorded = 0;
    const auto draw = [&](const Frame& frame) {
        choices.camera.follow(input.takeMotion());
        const Stopwatch stopwatch;
        planet.record(frame, choices.camera, choices.tint);
        milliseconds += stopwatch.milliseconds();
        ++framesRecorded;
    };
    loop.run({.resize = [&](vk::Extent2D extent) { planet.resize(extent); }, .draw = draw});
    if (choices.time && framesRecorded > 0) {
        fmt::print("{:.2f} ms to record a frame\n", milliseconds / framesRecorded);
    }
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Records thousands of draws on several threads.",
        .flags = withCameraFlags(
            choices.camera,
            {{"--threads", &choices.threads, "How many threads record (default 4)"},
             {"--draws", &choices.draws, "How many cubes the ring has (default one for each 120 pixels)"},
             {"--time", &choices.time, "Keep one frame in flight, and print the time to record it"}}),
        .switches = {{'T', "tint", &choices.tint, "Color the ring by the thread that recorded it"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
