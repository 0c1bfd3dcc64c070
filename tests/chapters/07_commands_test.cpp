#include "07_commands/clear.hpp"
#include "07_commands/commands.hpp"
#include "07_commands/presentation.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace steps::test {
namespace {

constexpr const char* chapter = "07_commands";

/// Frame 1 is 0.55 of the way around the color wheel, and a turn takes 8 seconds of 60 frames. Each channel
/// is the fourth power of a cosine, and the three peak a third of a turn apart.
Oracle colorOfFrame(int frame) {
    const double turns = 0.55 + (frame - 1) / 480.0;
    const auto light = [turns](int channel) {
        return std::pow(std::cos(std::numbers::pi * (turns - channel / 3.0)), 4);
    };
    const Pixel color = srgbPixel(light(0), light(1), light(2));
    return [color](std::uint32_t, std::uint32_t) { return color; };
}

Run runFrames(int frames, const std::string& reuse = "pool", const Environment& environment = {}) {
    return runChapter(chapter, {"--frames", std::to_string(frames), "--size", "33x17", "--reuse", reuse},
                      environment);
}

/// Has the second call of a function return `result`.
Environment secondCallGives(const std::string& function, const std::string& result) {
    return {{"VKSTEPS_FAIL", function + ":2:" + result}};
}

TEST_CASE("a pool is made for the graphics family, with its flags and one primary buffer") {
    const auto note = readLesson(chapter, "Pools and buffers");
    std::uint32_t graphics = 0;
    const Trace trace = withGpu([&](const Gpu& gpu, Window&) {
        graphics = gpu.families.graphics;
        const Commands commands = createCommands(gpu, vk::CommandPoolCreateFlagBits::eResetCommandBuffer);
        CHECK(static_cast<bool>(*commands.buffer));
    });
    const Call pool = trace.first("vkCreateCommandPool");
    CHECK(pool["queueFamilyIndex"] == graphics);
    CHECK(pool["flags"].has("VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT"));
    CHECK(trace.first("vkAllocateCommandBuffers")["level"] == "VK_COMMAND_BUFFER_LEVEL_PRIMARY");
    CHECK(trace.inOrder({"vkFreeCommandBuffers", "vkDestroyCommandPool"}));
}

TEST_CASE("recording is for one submission, and submits nothing itself") {
    const auto note = readLesson(chapter, "The life of a buffer");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        const Commands commands = createCommands(gpu);
        recordOnce(commands.buffer, [](const vk::raii::CommandBuffer& buffer) { buffer.setLineWidth(1); });
    });
    CHECK(trace.inOrder({"vkBeginCommandBuffer", "vkCmdSetLineWidth", "vkEndCommandBuffer"}));
    CHECK_THAT(trace.first("vkBeginCommandBuffer")["flags"].json(), containsText("ONE_TIME_SUBMIT"));
    CHECK(trace.count("vkQueueSubmit*") == 0);
}

TEST_CASE("a clear color is opaque, with red first") {
    const auto note = readLesson(chapter, "The life of a buffer");
    using Floats = std::array<float, 4>;
    const vk::ClearColorValue value = toClearColor({.red = 0.25f, .green = 0.5f, .blue = 0.75f});
    CHECK(static_cast<const Floats&>(value.float32) == Floats{0.25f, 0.5f, 0.75f, 1});
}

TEST_CASE("a submission has finished when submitAndWait returns") {
    const auto note = readLesson(chapter, "Submitting");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        // A buffer without usage flags may be submitted again, but not while it is pending.
        const Commands commands = createCommands(gpu);
        commands.buffer.begin({});
        commands.buffer.end();
        submitAndWait(gpu, commands.buffer);
        submitAndWait(gpu, commands.buffer);
    });
    CHECK(trace.inOrder({"vkQueueSubmit2", "vkWaitForFences", "vkQueueSubmit2", "vkWaitForFences"}));
}

TEST_CASE("a one-off job has a transient pool, which lives until the job has finished") {
    const auto note = readLesson(chapter, "Submitting");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        int recordings = 0;
        runOnce(gpu, [&](const vk::raii::CommandBuffer&) { ++recordings; });
        CHECK(recordings == 1);
    });
    CHECK_THAT(trace.first("vkCreateCommandPool")["flags"].json(), containsText("TRANSIENT"));
    CHECK(trace.inOrder({"vkEndCommandBuffer", "vkQueueSubmit2", "vkWaitForFences", "vkDestroyCommandPool"}));
}

TEST_CASE("labels nest, and each ends with its scope") {
    const auto note = readLesson(chapter, "Labels");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        runOnce(gpu, [](const vk::raii::CommandBuffer& buffer) {
            const Label outer{buffer, "outer"};
            const Label inner{buffer, "inner"};
        });
    });
    const std::string begin = "vkCmdBeginDebugUtilsLabelEXT";
    const std::string end = "vkCmdEndDebugUtilsLabelEXT";
    CHECK(trace.inOrder({begin, begin, end, end, "vkEndCommandBuffer"}));
    CHECK(trace.first(begin)["labelName"] == "outer");
    CHECK(trace.last(begin)["labelName"] == "inner");
}

TEST_CASE("a swapchain is stale when it is out of date, or suboptimal for a reason that we can mend") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    Swapchain swapchain;
    swapchain.windowPixels = vk::Extent2D{.width = 640, .height = 480};
    CHECK_FALSE(isStale(swapchain, Fit::good, swapchain.windowPixels));
    CHECK(isStale(swapchain, Fit::suboptimal, swapchain.windowPixels));
    CHECK(isStale(swapchain, Fit::outOfDate, swapchain.windowPixels));

    swapchain.plan.displayRotates = true;
    CHECK_FALSE(isStale(swapchain, Fit::suboptimal, swapchain.windowPixels));
    CHECK(isStale(swapchain, Fit::outOfDate, swapchain.windowPixels));
}

TEST_CASE("a resize is noticed without being told") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    Swapchain swapchain;
    swapchain.windowPixels = vk::Extent2D{.width = 640, .height = 480};
    CHECK(isStale(swapchain, Fit::good, {.width = 641, .height = 480}));
    CHECK(isStale(swapchain, Fit::good, {.width = 640, .height = 0}));
}

TEST_CASE("every pixel has the color of its frame, at any size") {
    const auto note = readLesson(chapter, "The life of a buffer");
    const auto [width, height, frame] =
        GENERATE(table<std::uint32_t, std::uint32_t, int>({{64, 48, 1}, {37, 101, 2}, {1, 1, 90}}));
    const std::string size = std::to_string(width) + 'x' + std::to_string(height);
    const Run run = runChapter(chapter, {"--size", size, "--frames", std::to_string(frame)});
    REQUIRE(run.clean());
    CHECK(run.picture().width == width);
    CHECK(run.picture().height == height);
    CHECK(matchesOracle(run.picture(), colorOfFrame(frame), "07_commands-" + size));
}

TEST_CASE("the picture matches the stored one") {
    const auto note = readLesson(chapter, "The life of a buffer");
    const Run run = runFrames(30);
    REQUIRE(run.clean());
    CHECK(matchesReference(run.picture(), chapter));
}

TEST_CASE("each frame acquires, records under a label, submits and presents the same image") {
    const auto note = readLesson(chapter, "Acquiring and presenting");
    const Run run = runFrames(5);
    REQUIRE(run.clean());
    REQUIRE(run.trace.frames().size() == 5);
    const Value images = run.trace.last("vkGetSwapchainImagesKHR")["swapchainImages"];
    for (const Trace& frame : run.trace.frames()) {
        CHECK(frame.inOrder({"vkAcquireNextImageKHR", "vkWaitForFences", "vkBeginCommandBuffer",
                             "vkCmdBeginDebugUtilsLabelEXT", "vkCmdClearColorImage",
                             "vkCmdEndDebugUtilsLabelEXT", "vkEndCommandBuffer", "vkQueueSubmit2",
                             "vkWaitForFences", "vkQueuePresentKHR"}));
        const std::size_t index = frame.first("vkAcquireNextImageKHR")["imageIndex"].integer();
        CHECK(frame.first("vkCmdClearColorImage")["image"] == images[index]);
        CHECK(frame.first("vkQueuePresentKHR")["imageIndices"][0] == index);
        CHECK(frame.count("vkDeviceWaitIdle|vkQueueWaitIdle") == 0);
    }
    CHECK(run.trace.count("vkCreateSwapchainKHR") == 1);
}

TEST_CASE("each frame gets an empty buffer in the way that --reuse names") {
    const auto note = readLesson(chapter, "Resetting");
    const std::string reuse = GENERATE("pool", "buffer", "none");
    INFO("--reuse " << reuse);
    const Run run = runFrames(4, reuse);
    REQUIRE(run.clean());
    CHECK(matchesOracle(run.picture(), colorOfFrame(4), "07_commands-" + reuse));

    const Trace last = run.trace.frames().back();
    CHECK(last.count("vkResetCommandPool") == (reuse == "pool" ? 1 : 0));
    CHECK(last.count("vkResetCommandBuffer") == (reuse == "buffer" ? 1 : 0));
    CHECK(last.count("vkAllocateCommandBuffers") == (reuse == "none" ? 1 : 0));
    CHECK(run.trace.last("vkCreateCommandPool")["flags"].has(
              "VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT") == (reuse == "buffer"));
}

TEST_CASE("out of date at acquire gives up the frame, and the program goes on") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    const Run run =
        runFrames(3, "pool", secondCallGives("vkAcquireNextImageKHR", "VK_ERROR_OUT_OF_DATE_KHR"));
    REQUIRE(run.clean());
    REQUIRE(run.trace.count("vkCreateSwapchainKHR") == 2);
    const Trace between = run.trace.after(run.trace.all("vkAcquireNextImageKHR")[1])
                              .before(run.trace.last("vkCreateSwapchainKHR"));
    CHECK(between.count("vkWaitForFences|vkQueueSubmit2|vkQueuePresentKHR") == 0);
    CHECK(run.trace.count("vkQueuePresentKHR") == 3);
    CHECK(matchesOracle(run.picture(), colorOfFrame(3), "07_commands-acquire"));
}

TEST_CASE("out of date at present replaces the swapchain, and the program goes on") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    const Run run = runFrames(3, "pool", secondCallGives("vkQueuePresentKHR", "VK_ERROR_OUT_OF_DATE_KHR"));
    REQUIRE(run.clean());
    REQUIRE(run.trace.count("vkCreateSwapchainKHR") == 2);
    CHECK(run.trace.last("vkCreateSwapchainKHR")["oldSwapchain"] ==
          run.trace.first("vkCreateSwapchainKHR")["swapchain"]);
    // The frame that was not shown is drawn again.
    CHECK(run.trace.count("vkQueuePresentKHR") == 4);
    CHECK(matchesOracle(run.picture(), colorOfFrame(3), "07_commands-present"));
}

TEST_CASE("suboptimal finishes the frame, and then replaces the swapchain") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    const std::string function = GENERATE("vkAcquireNextImageKHR", "vkQueuePresentKHR");
    INFO("reported by " << function);
    const Run run = runFrames(3, "pool", secondCallGives(function, "VK_SUBOPTIMAL_KHR"));
    REQUIRE(run.clean());
    CHECK(run.trace.count("vkAcquireNextImageKHR") == 3);
    CHECK(run.trace.frames().at(2).inOrder({"vkDeviceWaitIdle", "vkCreateSwapchainKHR"}));
    CHECK(run.trace.count("vkCreateSwapchainKHR") == 2);
}

TEST_CASE("any other error at acquire or present ends the program") {
    const auto note = readLesson(chapter, "Out of date and suboptimal");
    const std::string function = GENERATE("vkAcquireNextImageKHR", "vkQueuePresentKHR");
    const Run run = runFrames(3, "pool", secondCallGives(function, "VK_ERROR_SURFACE_LOST_KHR"));
    CHECK(run.exitedWith(1));
    CHECK_THAT(run.outcome.err, containsText("SurfaceLost"));
}

TEST_CASE("the C twin draws the same picture") {
    const auto note = readLesson(chapter, "Acquiring and presenting");
    checkTwinDrawsTheSame(chapter);
}

} // namespace
} // namespace steps::test
