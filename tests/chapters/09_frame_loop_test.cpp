#include "09_frame_loop/frame_loop.hpp"
#include "frame_checks.hpp"
#include "pretend.hpp"
#include "time_limit.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <memory>
#include <stdexcept>

namespace steps::test {
namespace {

constexpr const char* chapter = "09_frame_loop";
constexpr const char* twin = "c/09_frame_loop";
constexpr const char* hangAdvice =
    "Was a fence reset and then not submitted? Read \"One frame\" in lesson 09.";

/// Several tests look at this one run.
const Run& ordinaryRun() {
    static const Run run = runBriefly(chapter, {"--frames", "7", "--size", "121x161"});
    return run;
}

/// Runs five frames, in which one call returns another result: `fault` is "FUNCTION:NTH CALL:RESULT".
/// Whatever the fault, the program has to replace its swapchain once, and end with the right picture.
Trace survive(const std::string& program, const std::string& fault) {
    CAPTURE(fault);
    const Run run = runBriefly(program, {"--frames", "5", "--size", "64x48"}, {{"VKSTEPS_FAIL", fault}});
    if (run.outcome.timedOut) {
        FAIL("The program hung. Is it waiting for a fence that was reset, and then not submitted?");
    }
    REQUIRE(run.clean());
    CHECK(matchesOracle(run.picture(), spiralOracle(64, 48, 5), "09_spiral-replaced"));
    CHECK(presentSemaphoresGoByImage(run.trace));

    const Trace created = run.trace.all("vkCreateSwapchainKHR");
    REQUIRE(created.size() == 2);
    CHECK(created[1]["oldSwapchain"] == created[0]["swapchain"]);
    CHECK(run.trace.last("vkQueuePresentKHR")["swapchains"][0] == created[1]["swapchain"]);
    const Trace untilReplaced = run.trace.before(created[1]);
    CHECK(untilReplaced.last("vkDeviceWaitIdle|vkQueueSubmit2|vkQueuePresentKHR").name == "vkDeviceWaitIdle");
    return run.trace;
}

/// What the program did between the third call of `function` and the new swapchain.
Trace afterThird(const Trace& trace, std::string_view function) {
    return trace.after(trace.all(function)[2]).before(trace.last("vkCreateSwapchainKHR"));
}

/// For frames that draw nothing between the loop's two barriers.
FrameLoopSettings emptyFrames(std::uint32_t count) {
    return {
        .use = {.stages = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
                .access = vk::AccessFlagBits2::eColorAttachmentWrite,
                .layout = vk::ImageLayout::eColorAttachmentOptimal},
        .frameLimit = count,
    };
}

std::string textOf(vk::Extent2D extent) {
    return std::to_string(extent.width) + 'x' + std::to_string(extent.height);
}

TEST_CASE("the loop draws the spiral of its last frame") {
    const auto note = readLesson(chapter, "One frame");
    const Run& run = ordinaryRun();
    REQUIRE(run.clean());
    CHECK(run.trace.count("vkQueuePresentKHR") == 7);
    CHECK(matchesOracle(run.picture(), spiralOracle(121, 161, 7), "09_spiral"));
    CHECK(matchesReference(run.picture(), chapter));
    CHECK_THAT(run.outcome.out, containsText("New swapchain: 121x161"));
    CHECK_THAT(run.outcome.out, containsText("with 2 in flight"));
}

TEST_CASE("--no-vsync reaches the swapchain, and a window of one pixel works") {
    const auto note = readLesson(chapter, "Using the loop");
    const Run run = runBriefly(chapter, {"--frames", "3", "--size", "1x1", "--no-vsync"});
    REQUIRE(run.clean());
    CHECK(run.trace.first("vkCreateSwapchainKHR")["presentMode"] == "VK_PRESENT_MODE_MAILBOX_KHR");
    CHECK(ordinaryRun().trace.first("vkCreateSwapchainKHR")["presentMode"] == "VK_PRESENT_MODE_FIFO_KHR");
    CHECK(matchesOracle(run.picture(), spiralOracle(1, 1, 3), "09_spiral-1x1"));
}

TEST_CASE("with N frames in flight, a frame waits only for the one N before it, and reuses its slot") {
    const auto note = readLesson(chapter, "Frames in flight");
    const std::size_t slots = GENERATE(1u, 2u, 5u);
    CAPTURE(slots);
    const Run run = runBriefly(
        chapter, {"--frames", "7", "--size", "64x48", "--frames-in-flight", std::to_string(slots)});
    REQUIRE(run.clean());
    CHECK(matchesOracle(run.picture(), spiralOracle(64, 48, 7), "09_spiral-slots"));
    CHECK(countDifferent(run.trace.all("vkQueueSubmit2"), "fence") == slots);
    CHECK(countDifferent(run.trace.all("vkAcquireNextImageKHR"), "semaphore") == slots);
    CHECK(countDifferent(run.trace.all("vkBeginCommandBuffer"), "commandBuffer") == slots);

    const std::vector<Trace> frames = run.trace.frames();
    for (std::size_t index = slots; index < frames.size(); ++index) {
        const Trace& frame = frames[index];
        const Call earlier = frames[index - slots].first("vkQueueSubmit2");
        REQUIRE(frame.count("vkWaitForFences") == 1);
        CHECK(frame.first("vkWaitForFences")["fences"][0] == earlier["fence"]);
        CHECK(frame.first("vkAcquireNextImageKHR")["semaphore"] == waitOf(earlier)["semaphore"]);
        CHECK(frame.inOrder({"vkWaitForFences", "vkAcquireNextImageKHR"}));
        CHECK(frame.inOrder({"vkWaitForFences", "vkResetCommandPool"}));
    }
}

TEST_CASE("a frame makes nothing, and never waits for the device to be idle") {
    const auto note = readLesson(chapter, "Frames in flight");
    const Trace loop = loopOf(ordinaryRun().trace);
    CHECK(loop.count("vkDeviceWaitIdle|vkQueueWaitIdle") == 0);
    CHECK(loop.count("vkCreate*|vkAllocate*") == 0);
}

TEST_CASE("the semaphore that a present waits for belongs to its image") {
    const auto note = readLesson(chapter, "Who owns each semaphore");
    CHECK(presentSemaphoresGoByImage(ordinaryRun().trace));
}

TEST_CASE("out of date at the acquire: nothing is reset or submitted") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    const Trace trace = survive(chapter, "vkAcquireNextImageKHR:3:VK_ERROR_OUT_OF_DATE_KHR");
    CHECK(afterThird(trace, "vkAcquireNextImageKHR").count("vkResetFences|vkQueueSubmit2") == 0);
    CHECK(trace.count("vkQueuePresentKHR") == 5);
}

TEST_CASE("suboptimal at the acquire: the frame is finished first") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    const Trace trace = survive(chapter, "vkAcquireNextImageKHR:3:VK_SUBOPTIMAL_KHR");
    CHECK(afterThird(trace, "vkAcquireNextImageKHR").count("vkQueuePresentKHR") == 1);
    CHECK(trace.count("vkQueuePresentKHR") == 5);
}

TEST_CASE("out of date at the present: the frame does not count, and is drawn again") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    const Trace trace = survive(chapter, "vkQueuePresentKHR:3:VK_ERROR_OUT_OF_DATE_KHR");
    CHECK(afterThird(trace, "vkQueuePresentKHR").count("vkAcquireNextImageKHR") == 0);
    CHECK(trace.count("vkQueuePresentKHR") == 6);
}

TEST_CASE("suboptimal at the present: the frame counts") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    const Trace trace = survive(chapter, "vkQueuePresentKHR:3:VK_SUBOPTIMAL_KHR");
    CHECK(afterThird(trace, "vkQueuePresentKHR").count("vkAcquireNextImageKHR") == 0);
    CHECK(trace.count("vkQueuePresentKHR") == 5);
}

TEST_CASE("the device is idle before anything is destroyed") {
    const auto note = readLesson(chapter, "Shutting down");
    const Trace& trace = ordinaryRun().trace;
    const Trace shutdown = trace.after(trace.last("vkQueuePresentKHR"));
    CHECK(shutdown.first("vkDeviceWaitIdle|vkDestroy*|vkFree*").name == "vkDeviceWaitIdle");
}

TEST_CASE("the C twin draws the same, and owns its semaphores in the same way") {
    const auto note = readLesson(chapter, "One frame");
    REQUIRE(ordinaryRun().clean());
    checkTwinDrawsTheSame(chapter);
    for (const std::string function : {"vkAcquireNextImageKHR", "vkQueuePresentKHR"}) {
        for (const char* result : {"VK_ERROR_OUT_OF_DATE_KHR", "VK_SUBOPTIMAL_KHR"}) {
            const Trace trace = survive(twin, function + ":3:" + result);
            CHECK(countDifferent(trace.all("vkQueueSubmit2"), "fence") == 2);
        }
    }
}

TEST_CASE("two slots take turns, whichever of five images they get") {
    const auto note = readLesson(chapter, "Two indices");
    const TimeLimit limit{hangAdvice};
    std::vector<std::size_t> slots;
    const Trace trace = withGpu([&](const Gpu& gpu, Window& window) {
        pretendSurface(gpu, [](VkSurfaceCapabilitiesKHR& surface) { surface.minImageCount = 4; });
        FrameLoop loop{gpu, window, emptyFrames(7)};
        loop.run({.draw = [&](const Frame& frame) { slots.push_back(frame.slot); }});
    });
    CHECK(slots == std::vector<std::size_t>{0, 1, 0, 1, 0, 1, 0});
    CHECK(countDifferent(trace.all("vkAcquireNextImageKHR"), "imageIndex") == 5);
}

TEST_CASE("a resize that no call reports is noticed, and may bring more images") {
    const auto note = readLesson(chapter, "Replacing the swapchain");
    const TimeLimit limit{hangAdvice};
    std::vector<std::string> resizes;
    std::string lastDrawn;
    const Trace trace = withGpu([&](const Gpu& gpu, Window& window) {
        std::uint32_t leastImages = 2;
        pretendSurface(gpu, [&](VkSurfaceCapabilitiesKHR& surface) { surface.minImageCount = leastImages; });
        FrameLoop loop{gpu, window, emptyFrames(8)};
        const auto draw = [&](const Frame& frame) {
            lastDrawn = textOf(frame.extent);
            if (loop.framesPresented() == 1) {
                // A headless window is only a size, so another one in its place is a resize.
                std::destroy_at(&window);
                std::construct_at(&window, Options{.size = {.width = 33, .height = 77}, .headless = true});
                leastImages = 4;
            }
        };
        loop.run({.resize = [&](vk::Extent2D extent) { resizes.push_back(textOf(extent)); }, .draw = draw});
    });
    CHECK(resizes == std::vector<std::string>{"160x120", "33x77"});
    CHECK(lastDrawn == "33x77");
    CHECK(trace.last("vkCreateSwapchainKHR")["minImageCount"] == 5);
    CHECK(presentSemaphoresGoByImage(trace));
}

TEST_CASE("while the window has no area the loop sleeps, and then it goes on") {
    const auto note = readLesson(chapter, "Replacing the swapchain");
    const TimeLimit limit{hangAdvice};
    const std::uint32_t width = GENERATE(0u, 120u);
    const auto minimizeAfterOneFrame = [&](const Gpu& gpu, Window& window) {
        FrameLoop loop{gpu, window, emptyFrames(4)};
        const Stopwatch stopwatch;
        std::vector<double> askedAt;
        pretendSurface(gpu, [&](VkSurfaceCapabilitiesKHR& surface) {
            if (loop.framesPresented() > 0 && askedAt.size() < 3) {
                askedAt.push_back(stopwatch.milliseconds());
                surface.currentExtent = surface.minImageExtent = surface.maxImageExtent = {width, 0};
            }
        });
        loop.run({.draw = [](const Frame&) {}});
        CHECK(loop.framesPresented() == 4);
        REQUIRE(askedAt.size() == 3);
        // A loop that spins asks again within microseconds.
        CHECK(askedAt[2] - askedAt[0] > 20);
    };
    const Trace trace =
        withGpu(minimizeAfterOneFrame, {{"VKSTEPS_FAIL", "vkQueuePresentKHR:2:VK_ERROR_OUT_OF_DATE_KHR"}});
    CHECK(trace.count("vkCreateSwapchainKHR") == 2);
    CHECK(trace.last("vkCreateSwapchainKHR")["imageExtent"]["height"] == 120);
}

TEST_CASE("the device is idle too when a frame ends in an exception") {
    const auto note = readLesson(chapter, "Shutting down");
    const TimeLimit limit{hangAdvice};
    const Trace trace = withGpu([](const Gpu& gpu, Window& window) {
        FrameLoop loop{gpu, window, emptyFrames(5)};
        const auto draw = [&](const Frame&) {
            if (loop.framesPresented() == 2) {
                throw std::domain_error{"a chapter has failed"};
            }
        };
        CHECK_THROWS_AS(loop.run({.draw = draw}), std::domain_error);
    });
    const Trace shutdown = trace.after(trace.last("vkQueuePresentKHR"));
    CHECK(shutdown.first("vkDeviceWaitIdle|vkDestroy*|vkFree*").name == "vkDeviceWaitIdle");
}

} // namespace
} // namespace steps::test
