#include "30_threads/parallel_recorder.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "frame_checks.hpp"
#include "oracles/rays.hpp"
#include "with_gpu.hpp"

#include <set>

namespace steps::test {
namespace {

constexpr const char* chapter = "30_threads";
constexpr TargetFormats someFormats{.color = vk::Format::eR8G8B8A8Srgb, .depth = vk::Format::eD16Unorm};

std::vector<Box> planetBoxes() {
    std::vector<Box> boxes;
    for (int x = -4; x <= 4; ++x) {
        for (int y = -4; y <= 4; ++y) {
            for (int z = -4; z <= 4; ++z) {
                if (const int squared = x * x + y * y + z * z; squared >= 12 && squared <= 20) {
                    boxes.push_back({0.42 * Vec{1.0 * x, 1.0 * y, 1.0 * z}, gray(0.39),
                                     mix({0.9, 0.75, 0.5}, {0.9, 0.3, 0.08}, 0.5 + 0.5 * std::cos(1.6 * y))});
                }
            }
        }
    }
    return boxes;
}

/// With `tints`, the ring is that many equal bands, each of one color.
Verdict showsPlanet(const Run& run, const std::string& name, int count, int tints = 0) {
    const Viewer viewer{.target = {0, -0.9, 0}, .yaw = 20, .pitch = 30, .distance = 14};
    const double area = wholeTurn / 2 * (6.4 * 6.4 - 2.8 * 2.8);
    std::vector<Box> boxes = planetBoxes();
    for (int index = 0; index < count; ++index) {
        const double radius = std::sqrt(2.8 * 2.8 + area / (wholeTurn / 2) * (index + 0.5) / count);
        const double angle = wholeTurn * (index * (3 - std::sqrt(5)) / 2 + drawnAt / 60);
        const double wave = std::sin(3 * angle + 2 * radius - drawnAt);
        const int band = index * tints / count;
        boxes.push_back({.center = {radius * std::cos(angle), 0.3 * wave, radius * std::sin(angle)},
                         .size = gray(std::min(std::sqrt(area / count) / 2, 0.5)),
                         .color = hue(tints > 0 ? 0.28 * band : 0.08 * wave + 0.11 * radius + 0.05),
                         .angle = index + drawnAt,
                         .axis = {1, 2, 3}});
    }
    const Scene scene = [&](double x, double y) {
        return sunlit(hitNearest(viewer.rayThrough(run.picture(), x, y), boxes));
    };
    return matchesScene(run.picture(), scene, name);
}

/// The secondary buffers that a frame runs, in order.
std::vector<Value> executedIn(const Trace& frame) {
    std::vector<Value> buffers;
    for (const Call& call : frame.all("vkCmdExecuteCommands")) {
        std::ranges::copy(call["commandBuffers"].items(), std::back_inserter(buffers));
    }
    return buffers;
}

/// Threads that take turns never all get here.
class Meeting {
public:
    explicit Meeting(int expected) : missing_{expected} {}

    bool attend() {
        std::unique_lock lock{mutex_};
        --missing_;
        arrived_.notify_all();
        return arrived_.wait_for(lock, std::chrono::seconds{4}, [this] { return missing_ <= 0; });
    }

private:
    std::mutex mutex_;
    std::condition_variable arrived_;
    int missing_;
};

TEST_CASE("each thread has a pool of its own for each frame in flight") {
    const auto note = readLesson(chapter, "A pool for each thread and frame");
    const Trace trace =
        withGpu([](const Gpu& gpu, Window&) { const ParallelRecorder recorder{gpu, someFormats, 2, 3}; });
    const Trace allocations = trace.all("vkAllocateCommandBuffers");
    CHECK(allocations
              .where([](const Call& call) { return call["level"] == "VK_COMMAND_BUFFER_LEVEL_SECONDARY"; })
              .size() == 6);
    INFO("No two of the buffers may come from one pool.");
    CHECK(countDifferent(allocations, "commandPool") == 6);
}

TEST_CASE("the shares cover all items in order, and are as equal as can be") {
    const auto note = readLesson(chapter, "Recording in parallel");
    const std::uint32_t threads = GENERATE(1u, 3u, 64u);
    const std::uint32_t items = GENERATE(0u, 2u, 4000u, UINT32_MAX);
    CAPTURE(threads, items);
    std::uint32_t next = 0;
    for (std::uint32_t thread = 0; thread < threads; ++thread) {
        const Share share = shareOf(thread, threads, items);
        REQUIRE(share.thread == thread);
        REQUIRE(share.first == next);
        REQUIRE(share.end - share.first - items / threads <= 1);
        next = share.end;
    }
    CHECK(next == items);
}

TEST_CASE("all shares are recorded at the same time, each into its own buffer") {
    const auto note = readLesson(chapter, "Recording in parallel");
    withGpu([](const Gpu& gpu, Window&) {
        ParallelRecorder recorder{gpu, someFormats, 1, 3};
        Meeting meeting{3};
        std::atomic<int> met = 0;
        std::array<vk::CommandBuffer, 3> filled;
        const std::span buffers =
            recorder.record(0, 30, [&](const vk::raii::CommandBuffer& commands, const Share& share) {
                met += meeting.attend() ? 1 : 0;
                filled.at(share.first / 10) = *commands;
            });
        CHECK(met == 3);
        CHECK(std::ranges::equal(buffers, filled));
    });
}

TEST_CASE("an exception on any thread reaches the caller, once the others have finished") {
    const auto note = readLesson(chapter, "Workers");
    const std::uint32_t thrower = GENERATE(0u, 2u);
    std::atomic<int> finished = 0;
    const Workers::Job failing = [&](std::uint32_t thread) {
        if (thread == thrower) {
            throw Error{"out of luck"};
        }
        std::this_thread::sleep_for(std::chrono::milliseconds{20});
        ++finished;
    };
    Workers workers{3};
    CHECK_THROWS_AS(workers.run(failing), Error);
    CHECK(finished == 2);

    INFO("The next job starts afresh.");
    workers.run([&](std::uint32_t) { ++finished; });
    CHECK(finished == 5);
}

TEST_CASE("a Vulkan error while the ring is recorded ends the program with its message") {
    const auto note = readLesson(chapter, "Workers");
    // The cube's two uploads and the planet come first. Of the four that fail, three are not on the main
    // thread.
    std::string faults;
    for (const char* number : {"4", "5", "6", "7"}) {
        faults += fmt::format("{}vkEndCommandBuffer:{}:VK_ERROR_OUT_OF_HOST_MEMORY",
                              faults.empty() ? "" : ",", number);
    }
    const Run run =
        runChapter(chapter, {"--size", "64x48", "--validation", "off"}, {{"VKSTEPS_FAIL", faults}});
    CHECK(run.exitedWith(exitFailed));
    CHECK_THAT(run.outcome.err, containsText("ErrorOutOfHostMemory"));
    CHECK(run.trace.count("vkEndCommandBuffer") == 7);
    CHECK(run.trace.count("vkDestroyCommandPool") == run.trace.count("vkCreateCommandPool"));
}

TEST_CASE("two thousand draws from four secondary buffers make the ring") {
    const auto note = readLesson(chapter, "Secondary command buffers");
    const Run run = draw(chapter, {"--draws", "2000", "--size", "160x120"});
    CHECK(showsPlanet(run, "30_planet", 2000));
    CHECK(matchesStored(run, chapter));
    CHECK(frameIsSteady(run));
    CHECK(run.outcome.out == "2000 draws a frame, recorded on 4 thread(s)\n");

    const Trace frame = run.trace.frames().back();
    CHECK(frame.first("vkCmdBeginRendering")["flags"].has(
        "VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT"));
    const std::vector<Value> buffers = executedIn(frame);
    REQUIRE(buffers.size() == 5);
    for (const Value& buffer : std::span{buffers}.subspan(1)) {
        const Trace recording =
            frame.all("vkBeginCommandBuffer|vkCmdDrawIndexed").with("commandBuffer", buffer);
        CHECK(recording.first("vkBeginCommandBuffer")["flags"].has(
            "VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT"));
        CHECK(recording.count("vkCmdDrawIndexed") == 500);
    }
}

TEST_CASE("the picture does not depend on the number of threads, unless it is tinted") {
    const auto note = readLesson(chapter, "Recording in parallel");
    const auto drawOn = [](const char* threads, const char* tint) {
        return draw(chapter, {"--draws", "30", "--size", "80x60", "--threads", threads, "--tint", tint});
    };
    // Ten of the forty have nothing to draw.
    CHECK(matchesPicture(drawOn("40", "off").picture(), drawOn("1", "off").picture(), "30_threads",
                         {.channel = 0}));
    CHECK(showsPlanet(drawOn("3", "on"), "30_tinted", 30, 3));
}

TEST_CASE("the planet is recorded once, and both frames in flight run it") {
    const auto note = readLesson(chapter, "Recording once");
    const Run run = draw(chapter, {"--size", "64x48", "--threads", "2"});
    const std::vector<Trace> frames = run.trace.frames();
    const Value planet = executedIn(frames.at(0)).at(0);
    const Trace begins = run.trace.all("vkBeginCommandBuffer").with("commandBuffer", planet);
    REQUIRE(begins.size() == 1);
    CHECK(begins[0]["flags"].has("VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT"));

    std::set<std::uint64_t> ringBuffers;
    for (const Trace& frame : frames) {
        const std::vector<Value> buffers = executedIn(frame);
        REQUIRE(buffers.size() == 3);
        CHECK(buffers[0] == planet);
        ringBuffers.insert({buffers[1].integer(), buffers[2].integer()});
    }
    CHECK(ringBuffers.size() == 4);
}

TEST_CASE("each new swapchain has the planet recorded again, at its size") {
    const auto note = readLesson(chapter, "Recording once");
    const Run run = runChapter(chapter, {"--frames", "6", "--size", "64x48", "--simulate", "restless"});
    REQUIRE(run.clean());
    const Trace viewports =
        run.trace.all("vkCmdSetViewport").with("commandBuffer", executedIn(run.trace).at(0));
    REQUIRE(viewports.size() > 1);
    CHECK(viewports.last("vkCmdSetViewport")["viewports"][0]["width"].number() ==
          run.trace.last("vkCreateSwapchainKHR")["imageExtent"]["width"].number());
}

TEST_CASE("--time prints a time, and numbers that are too large are refused") {
    const Run timed = draw(chapter, {"--size", "64x48", "--time"});
    CHECK_THAT(timed.outcome.out, containsText(" ms to record a frame\n"));
    CHECK(runChapter(chapter, {"--threads", "65"}).exitedWith(exitUsage));
    CHECK(runChapter(chapter, {"--draws", "200001"}).exitedWith(exitUsage));
}

} // namespace
} // namespace steps::test
