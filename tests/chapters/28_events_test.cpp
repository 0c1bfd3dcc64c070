#include "28_events/timeline.hpp"
#include "28_events/upload.hpp"
#include "drawing.hpp"
#include "time_limit.hpp"
#include "with_gpu.hpp"

#include <cmath>

namespace steps::test {
namespace {

constexpr const char* chapter = "28_events";

double blend(double from, double to, double share) {
    return from + share * (to - from);
}

/// The passes, one pixel at a time and in double precision, with no image between them.
class Landscape {
public:
    explicit Landscape(const Picture& picture)
        : width_{static_cast<int>(picture.width)}, rows_{static_cast<int>(picture.height)} {
        std::uint64_t state = 28;
        for (double& corner : corners_) {
            state = state * 48271 % 2147483647;
            corner = static_cast<double>(state % 1001) / 1000;
        }
    }

    [[nodiscard]] Pixel at(int x, int y) const {
        const double here = height(x, y);
        Vec color{0.004, 0.03, 0.12};
        const auto cover = [&](Vec with, double share) { color = (1 - share) * color + share * with; };
        cover({0.03, 0.36, 0.42}, smoothStep(-0.3, 0.02, here));
        cover({0.75, 0.62, 0.34}, smoothStep(-0.015, 0.01, here));
        cover({0.07, 0.24, 0.04}, smoothStep(0.015, 0.07, here));
        cover({0.26, 0.2, 0.14}, smoothStep(0.18, 0.34, here));
        cover(gray(0.9), smoothStep(0.38, 0.46, here));

        double steepest = -4;
        for (int away = 1; away <= 8; ++away) {
            const double rise = std::max(height(x - away, y - away), 0.0) - std::max(here, 0.0);
            steepest = std::max(steepest, rise * rows_ / away);
        }
        const int sunward = rows_ / 24;
        const double shade = 1 - 0.7 * clouds(x - sunward, y - sunward);
        color = (1.35 - 1.1 * smoothStep(-5, 6, steepest)) * shade * color;
        const double cloud = clouds(x, y);
        cover({blend(0.55, 0.95, cloud), blend(0.75, 0.95, cloud), 0.95}, cloud);
        return srgbPixel(color.x, color.y, color.z);
    }

private:
    [[nodiscard]] double height(int x, int y) const { return noise(x, y, 3.5, 0.05 * drawnAt, 6) - 0.06; }
    [[nodiscard]] double clouds(int x, int y) const {
        return smoothStep(0.15, 0.6, noise(x, y, 2.5, 0.16 * drawnAt, 24));
    }

    [[nodiscard]] double noise(int column, int row, double scale, double x, double y) const {
        x += scale * (std::max(column, 0) + 0.5 - width_ / 2.0) / rows_;
        y += scale * (std::max(row, 0) + 0.5 - rows_ / 2.0) / rows_;
        double sum = 0;
        for (int layer = 0; layer < 6; ++layer) {
            const int left = static_cast<int>(std::floor(x));
            const int top = static_cast<int>(std::floor(y));
            const auto along = [&](int line) {
                const std::size_t start = std::size_t{32} * (line & 31);
                return blend(corners_[start + (left & 31)], corners_[start + ((left + 1) & 31)],
                             smoothStep(0, 1, x - left));
            };
            sum +=
                std::pow(0.42, layer) * (blend(along(top), along(top + 1), smoothStep(0, 1, y - top)) - 0.5);
            const double turnedX = 2 * x - y;
            y = x + 2 * y;
            x = turnedX;
        }
        return sum;
    }

    int width_;
    int rows_;
    std::array<double, 1024> corners_{};
};

Verdict showsIslands(const Run& run, const std::string& name) {
    const Landscape landscape{run.picture()};
    const Oracle oracle = [&](std::uint32_t x, std::uint32_t y) {
        return landscape.at(static_cast<int>(x), static_cast<int>(y));
    };
    return matchesOracle(run.picture(), oracle, name);
}

Run drawSmall(Words flags = {}, const Environment& environment = {}) {
    flags.insert(flags.end(), {"--size", "51x37"});
    return draw(chapter, std::move(flags), environment);
}

Words namesOf(const Trace& calls) {
    Words names;
    for (const Call& call : calls) {
        names.push_back(call.name);
    }
    return names;
}

/// Gives `body` a GPU with timelines and no window, and checks that validation stayed silent.
void withTimelines(const std::function<void(const Gpu&)>& body, const Environment& changes = {}) {
    const TimeLimit limit{"Does every value that is waited for get signaled?"};
    const auto amend = [](Gpu&, const DeviceRequest& request) { enableTimelines(request); };
    withGpuAlone(body, {.amend = amend}, changes);
}

TEST_CASE("a timeline starts where it is told to, and the host can raise it, read it and wait for it") {
    const auto note = readLesson(chapter, "Timeline semaphores");
    withTimelines([](const Gpu& gpu) {
        constexpr std::uint64_t large = std::uint64_t{1} << 40;
        const vk::raii::Semaphore timeline = createTimeline(gpu.device, large);
        CHECK(readTimeline(timeline) == large);
        signalTimeline(gpu.device, *timeline, large + 7);
        waitForTimeline(gpu.device, *timeline, large + 3);
        INFO("A wait leaves the value as it is.");
        CHECK(readTimeline(timeline) == large + 7);
    });
}

TEST_CASE("a timeline holds a submission back until the host has signaled a value that is high enough") {
    const auto note = readLesson(chapter, "Holding work back");
    const auto body = [](const Gpu& gpu) {
        const vk::raii::Semaphore gate = createTimeline(gpu.device);
        const vk::raii::Semaphore done = createTimeline(gpu.device);
        const vk::SemaphoreSubmitInfo wait{
            .semaphore = *gate, .value = 2, .stageMask = vk::PipelineStageFlagBits2::eAllCommands};
        const vk::SemaphoreSubmitInfo signal{.semaphore = *done, .value = 5, .stageMask = wait.stageMask};
        gpu.graphicsQueue.submit2(
            vk::SubmitInfo2{}.setWaitSemaphoreInfos(wait).setSignalSemaphoreInfos(signal));
        signalTimeline(gpu.device, *gate, 1);
        CHECK(readTimeline(done) == 0);
        signalTimeline(gpu.device, *gate, 3);
        waitForTimeline(gpu.device, *done, 5);
        CHECK(readTimeline(done) == 5);
    };
    // There, the submission runs only if waitForTimeline really waits.
    withTimelines(body, {{"VKSTEPS_PROFILE", "lagging"}});
}

TEST_CASE("both uploads deliver every byte, on a GPU that lags and through memory that is not coherent") {
    const auto note = readLesson(chapter, "Holding work back");
    const auto body = [](const Gpu& gpu) {
        using enum vk::BufferUsageFlagBits;
        constexpr BufferUse copied{vk::PipelineStageFlagBits2::eCopy, vk::AccessFlagBits2::eTransferRead};
        for (const std::size_t size : {7, 200, 523}) {
            for (const bool byEvent : {true, false}) {
                CAPTURE(size, byEvent);
                std::vector<std::byte> bytes(size);
                for (std::size_t index = 0; index < size; ++index) {
                    bytes[index] = static_cast<std::byte>((index + size + (byEvent ? 1 : 0)) % 251);
                }
                const Buffer target = createBuffer(gpu, size, eTransferSrc | eTransferDst, gpuOnly);
                const Upload upload{
                    .bytes = bytes, .target = *target.handle, .next = copied, .pieceSize = 100};
                (byEvent ? uploadByEvent : uploadByTimelines)(gpu, upload);
                const bool everyByteArrived = downloadBuffer(gpu, target, {}) == bytes;
                CHECK(everyByteArrived);
            }
        }
    };
    for (const char* profile : {"lagging", "mobile"}) {
        CAPTURE(profile);
        withTimelines(body, {{"VKSTEPS_PROFILE", profile}});
    }
}

TEST_CASE("the clouds lie between the halves of a split barrier, and the picture is right") {
    const auto note = readLesson(chapter, "Split barriers");
    const Run run = draw(chapter, {"--size", "120x90"});
    CHECK(showsIslands(run, "28_islands"));
    CHECK(matchesStored(run, chapter));
    CHECK(frameIsSteady(run));

    const Trace frame = run.trace.frames().back();
    const Trace passes = frame.all("vkCmdDispatch|vkCmdSetEvent*|vkCmdWaitEvents*");
    REQUIRE(namesOf(passes) ==
            Words{"vkCmdDispatch", "vkCmdSetEvent2", "vkCmdDispatch", "vkCmdWaitEvents2", "vkCmdDispatch"});
    CHECK(frame.after(passes[0]).before(passes[4]).count("vkCmdPipelineBarrier*") == 0);
    CHECK(passes[3]["events"][0] == passes[1]["event"]);
    CHECK(passes[3]["dependencyInfos"][0]["imageMemoryBarriers"] == passes[1]["imageMemoryBarriers"]);
}

TEST_CASE("each frame in flight has a device-only event, and resets it after the wait") {
    const auto note = readLesson(chapter, "Events set by the device");
    const Trace trace = drawSmall().trace;
    const Trace sets = trace.all("vkCmdSetEvent2");
    REQUIRE(sets.size() == 3);
    CHECK_FALSE(sets[0]["event"] == sets[1]["event"]);
    for (const Call& set : sets) {
        const Value flags = trace.with("event", set["event"]).first("vkCreateEvent")["flags"];
        CHECK(flags.has("VK_EVENT_CREATE_DEVICE_ONLY_BIT"));
    }
    for (const Trace& frame : trace.frames()) {
        INFO("An event that is still set lets the next wait straight through.");
        const Trace resets = frame.after(frame.first("vkCmdWaitEvents2")).all("vkCmdResetEvent2");
        REQUIRE(resets.size() == 1);
        CHECK(resets[0]["event"] == frame.first("vkCmdSetEvent2")["event"]);
        CHECK(resets[0]["stageMask"].texts() == Words{"VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT"});
    }
}

TEST_CASE("a whole barrier gives the same picture") {
    const auto note = readLesson(chapter, "Is it faster?");
    const Run run = drawSmall({"--split", "off"});
    CHECK(showsIslands(run, "28_whole"));
    CHECK(run.trace.count("vkCmdSetEvent*|vkCmdWaitEvents*") == 0);
}

TEST_CASE("the host sets its event before each submission, and resets it after the fence") {
    const auto note = readLesson(chapter, "Events set by the host");
    const Run run = drawSmall({"--upload", "event"});
    CHECK(showsIslands(run, "28_by_event"));
    const Trace upload = run.trace.before(run.trace.first("vkCreateSwapchainKHR"));
    Words expected;
    for (int piece = 0; piece < 8; ++piece) {
        expected.insert(expected.end(), {"vkSetEvent", "vkQueueSubmit2", "vkWaitForFences", "vkResetEvent"});
    }
    CHECK(namesOf(upload.all("vkSetEvent|vkResetEvent|vkQueueSubmit*|vkWaitForFences")) == expected);

    const Call wait = upload.first("vkCmdWaitEvents2");
    CHECK(wait["events"][0] == upload.first("vkSetEvent")["event"]);
    const Value barrier = wait["dependencyInfos"][0]["memoryBarriers"][0];
    CHECK(barrier["srcStageMask"].texts() == Words{"VK_PIPELINE_STAGE_2_HOST_BIT"});
    CHECK(barrier["srcAccessMask"].texts() == Words{"VK_ACCESS_2_HOST_WRITE_BIT"});
    CHECK(barrier["dstStageMask"].texts() == Words{"VK_PIPELINE_STAGE_2_COPY_BIT"});
    CHECK(barrier["dstAccessMask"].texts() == Words{"VK_ACCESS_2_TRANSFER_READ_BIT"});
}

TEST_CASE("all copies are submitted before the host signals, with no fence and no idle wait") {
    const auto note = readLesson(chapter, "Holding work back");
    const Trace trace = drawSmall().trace;
    const Trace upload = trace.before(trace.last("vkWaitSemaphores"));
    CHECK(upload.count("vkCreateFence|vkQueueWaitIdle|vkDeviceWaitIdle") == 0);
    const Trace signals = upload.all("vkSignalSemaphore");
    REQUIRE(signals.size() == 8);
    const Trace submits = upload.before(signals[0]).all("vkQueueSubmit2");
    REQUIRE(submits.size() == 8);
    for (std::size_t piece = 0; piece < 8; ++piece) {
        const Value wait = submits[piece]["submits"][0]["waitSemaphoreInfos"][0];
        CHECK(wait["semaphore"] == signals[piece]["semaphore"]);
        CHECK(wait["value"] == signals[piece]["value"]);
    }
    INFO("The CPU writes two pieces before it first waits, so that it can work while the GPU copies.");
    CHECK(upload.before(trace.first("vkWaitSemaphores")).count("vkSignalSemaphore") == 2);
    INFO("What the host writes after a submission needs a barrier.");
    const Value barrier = upload.first("vkCmdPipelineBarrier2")["memoryBarriers"][0];
    CHECK(barrier["srcAccessMask"].has("VK_ACCESS_2_HOST_WRITE_BIT"));
    CHECK(barrier["srcStageMask"].has("VK_PIPELINE_STAGE_2_COPY_BIT"));
}

TEST_CASE("an upload that fails halfway leaves no submission waiting") {
    const auto note = readLesson(chapter, "Holding work back");
    const Run run = runBriefly(chapter, {"--frames", "1"},
                               {{"VKSTEPS_FAIL", "vkEndCommandBuffer:4:VK_ERROR_OUT_OF_DEVICE_MEMORY"}});
    CHECK(run.exitedWith(1));
    CHECK(run.trace.count("vkQueueSubmit2") == 3);
    CHECK(run.trace.inOrder({"vkSignalSemaphore", "vkQueueWaitIdle", "vkDestroySemaphore"}));
}

TEST_CASE("a GPU without events gets none, a notice, and the same picture") {
    const auto note = readLesson(chapter, "Split barriers");
    const MadeUpGpu gpu{"portability = true\nwithout_features = [\"events\"]"};
    const Run run = drawSmall({"--upload", "event", "--simulate", gpu.file()});
    CHECK(run.trace.count("vkCreateEvent") == 0);
    CHECK_THAT(run.outcome.err, containsText("lacks events"));
    CHECK(showsIslands(run, "28_no_events"));
    INFO("The subset alone is no reason to do without.");
    CHECK(drawSmall({"--simulate", "portability"}).trace.count("vkCmdSetEvent2") == 3);
}

TEST_CASE("the system's own validation layer is silent too") {
    const auto note = readLesson(chapter, "What goes wrong");
    for (const char* upload : {"timelines", "event"}) {
        CHECK(runChapter(chapter, {"--upload", upload, "--frames", "5", "--size", "32x24"},
                         withSystemValidation())
                  .clean());
    }
}

} // namespace
} // namespace steps::test
