#include "06_swapchain/swapchain.hpp"
#include "07_commands/commands.hpp"
#include "08_synchronization/spiral.hpp"
#include "08_synchronization/sync.hpp"
#include "early_failures.hpp"
#include "frame_checks.hpp"
#include "time_limit.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <array>
#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "08_synchronization";
using Names = std::vector<std::string>;

/// Five frames, so that images come around again. Several tests look at this one run.
const Run& ordinaryRun() {
    static const Run run = runBriefly(chapter, {"--frames", "5", "--size", "161x121"});
    return run;
}

/// The barriers of one kind, such as "imageMemoryBarriers", in the order that they were recorded.
std::vector<Value> barriersIn(const Trace& trace, std::string_view kind) {
    std::vector<Value> barriers;
    for (const Call& call : trace.all("vkCmdPipelineBarrier2")) {
        for (const Value& barrier : call[kind].items()) {
            barriers.push_back(barrier);
        }
    }
    return barriers;
}

using Stage = vk::PipelineStageFlagBits2;
using Access = vk::AccessFlagBits2;

constexpr std::array<ImageUse, 4> uses{{
    {Stage::eColorAttachmentOutput, Access::eColorAttachmentWrite, vk::ImageLayout::eColorAttachmentOptimal},
    Spiral::targetUse,
    {Stage::eComputeShader, Access::eShaderStorageRead | Access::eShaderStorageWrite,
     vk::ImageLayout::eGeneral},
    {Stage::eBlit, Access::eTransferWrite, vk::ImageLayout::eGeneral},
}};

using ImageRecorder = void (*)(const vk::raii::CommandBuffer&, vk::Image, const ImageUse&);

/// Has `record` work on a swapchain image for each of `uses`, and gives `judge` its calls and that image.
void tryEachUse(ImageRecorder record,
                const std::function<void(const Trace&, const Value&, const ImageUse&)>& judge) {
    withGpu([&](const Gpu& gpu, Window& window) {
        failEmptyImageBarriers(gpu);
        const std::optional<Swapchain> swapchain =
            waitForSwapchain(gpu, window, {.usage = vk::ImageUsageFlagBits::eTransferDst});
        for (const ImageUse& use : uses) {
            INFO("Here `use` has the stages " << stageNames(useOf(use).stages) << ", the access "
                                              << accessNames(useOf(use).access) << " and the layout "
                                              << layoutName(use.layout) << '.');
            const Commands commands = createCommands(gpu);
            recordOnce(commands.buffer, [&](const vk::raii::CommandBuffer& buffer) {
                record(buffer, swapchain->images[1], use);
            });
            const Trace trace = traceSoFar();
            judge(trace.after(trace.last("vkBeginCommandBuffer")),
                  trace.last("vkGetSwapchainImagesKHR")["swapchainImages"][1], use);
        }
    });
}

TEST_CASE("an acquired image is made ready for any use, once the acquire's semaphore allows",
          "[recordAcquireBarrier]") {
    const auto note = readLesson(chapter, "Chaining a barrier to a semaphore");
    tryEachUse(recordAcquireBarrier, [](const Trace& calls, const Value& image, const ImageUse& use) {
        require(changesLayout(calls, {.when = "after the acquire",
                                      .image = image,
                                      .from = "VK_IMAGE_LAYOUT_UNDEFINED",
                                      .to = layoutName(use.layout)}));
        expectBarrier(calls,
                      {.what = "between the wait for the acquire's semaphore, at use.stages, and `use`",
                       .resource = image,
                       .first = {.stages = useOf(use).stages},
                       .second = useOf(use)});
    });
}

TEST_CASE("after any use, an image is ready for the display before the present's semaphore is signaled",
          "[recordPresentBarrier]") {
    const auto note = readLesson(chapter, "Chaining a barrier to a semaphore");
    tryEachUse(recordPresentBarrier, [](const Trace& calls, const Value& image, const ImageUse& use) {
        require(changesLayout(calls, {.when = "before the present",
                                      .image = image,
                                      .from = layoutName(use.layout),
                                      .to = "VK_IMAGE_LAYOUT_PRESENT_SRC_KHR"}));
        expectBarrier(calls,
                      {.what = "between `use` and the signal of the present's semaphore, at use.stages",
                       .resource = image,
                       .first = useOf(use),
                       .second = {.stages = useOf(use).stages}});
    });
}

TEST_CASE("a frame's commands run between its two semaphores, and then its fence is signaled",
          "[submitFrame]") {
    const auto note = readLesson(chapter, "Semaphores");
    withGpu([](const Gpu& gpu, Window&) {
        failEndlessWaits(gpu);
        for (const ImageUse& use : uses) {
            INFO("Here frame.stages is " << stageNames(useOf(use).stages) << '.');
            const vk::raii::Fence fence = gpu.device.createFence({});
            const vk::raii::Semaphore imageReady = gpu.device.createSemaphore({});
            const vk::raii::Semaphore imageDrawn = gpu.device.createSemaphore({});
            const Commands commands = createCommands(gpu);
            const IdleGuard idle{gpu.device};
            recordOnce(commands.buffer, [](const vk::raii::CommandBuffer&) {});
            // An empty submission stands in for the acquire.
            gpu.graphicsQueue.submit(
                vk::SubmitInfo{.signalSemaphoreCount = 1, .pSignalSemaphores = &*imageReady});
            const Trace before = traceSoFar();

            submitFrame(gpu.graphicsQueue, {.commands = *commands.buffer,
                                            .stages = use.stages,
                                            .imageReady = *imageReady,
                                            .imageDrawn = *imageDrawn,
                                            .finished = *fence});
            const Trace calls = traceSoFar().after(before.last("vkQueueSubmit2"));
            const Trace made = before.after(before.last("vkCreateFence")).all("vkCreateSemaphore");
            requireBetweenSemaphores(calls, {.imageReady = made[0]["semaphore"],
                                             .imageDrawn = made[1]["semaphore"],
                                             .stages = useOf(use).stages});
            const Call submit = submittedIn(calls, "commandBufferInfos").back().call;
            const Trace fenced =
                calls.all("vkQueueSubmit2").with("fence", before.last("vkCreateFence")["fence"]);
            require(!fenced.empty() && fenced[0].position >= submit.position,
                    "The fence frame.finished is not submitted with the commands, so the CPU cannot learn "
                    "when they have run.");
            prefer(!showsFinished(calls, submit), "submitFrame waits for the GPU. Leave that to the next "
                                                  "frame, so that the CPU can go on meanwhile.");
        }
    });
}

TEST_CASE("the spiral is the one that the maths gives, and validation finds no hazard",
          "[recordAcquireBarrier][recordPresentBarrier][submitFrame]") {
    const auto note = readLesson(chapter, "The frame");
    const Run run = runBriefly(chapter, {"--frames", "4", "--size", "64x48"});
    require(run.clean());
    expect(matchesOracle(run.picture(), spiralOracle(64, 48, 4), "08_spiral"));
}

TEST_CASE("the spiral matches the stored one, and the program counts its frames") {
    const auto note = readLesson(chapter, "Barriers");
    const Run& run = ordinaryRun();
    REQUIRE(run.clean());
    CHECK(matchesOracle(run.picture(), spiralOracle(161, 121, 5), "08_spiral"));
    CHECK(matchesReference(run.picture(), chapter));
    CHECK_THAT(run.outcome.out, containsText("5 frames in"));
}

TEST_CASE("the spiral is right in the smallest and the narrowest windows") {
    const auto note = readLesson(chapter, "Barriers");
    const auto [width, height] = GENERATE(std::pair{1, 1}, std::pair{7, 93});
    const std::string size = std::to_string(width) + 'x' + std::to_string(height);
    const Run run = runBriefly(chapter, {"--frames", "1", "--size", size});
    REQUIRE(run.clean());
    CHECK(matchesOracle(run.picture(), spiralOracle(width, height, 1), "08_spiral-" + size));
}

TEST_CASE("every square lies within the image, and fits in the stamp") {
    const auto note = readLesson(chapter, "Hazards");
    std::mt19937 random{8};
    for (int trial = 0; trial < 2000; ++trial) {
        const std::uint32_t largest = trial % 2 == 0 ? 12 : 8000;
        std::uniform_int_distribution<std::uint32_t> length{1, largest};
        const vk::Extent2D extent{.width = length(random), .height = length(random)};
        const std::uint32_t index = random() % Spiral::squareCount;
        const vk::Rect2D square = Spiral::placeSquare(index, extent, trial / 7.0);
        CAPTURE(extent.width, extent.height, index, trial);
        REQUIRE(std::min(square.offset.x, square.offset.y) >= 0);
        REQUIRE(square.offset.x + square.extent.width <= extent.width);
        REQUIRE(square.offset.y + square.extent.height <= extent.height);
        REQUIRE(square.extent.width * square.extent.height >= 1);
        REQUIRE(square.extent.width * square.extent.height <= 512 * 512);
    }
}

TEST_CASE("each barrier that is left out shows as its own hazard") {
    const auto note = readLesson(chapter, "Hazards");
    const auto [flag, hazard] = GENERATE(std::pair{"read-after-write", "SYNC-HAZARD-READ-AFTER-WRITE"},
                                         std::pair{"write-after-read", "SYNC-HAZARD-WRITE-AFTER-READ"},
                                         std::pair{"write-after-write", "SYNC-HAZARD-WRITE-AFTER-WRITE"});
    const Run run = runBriefly(
        chapter, {"--frames", "1", "--size", "64x48", "--validation", "strict", "--leave-out", flag});
    CHECK(run.exitedWith(3));
    CHECK(run.findings.mention(hazard));
}

TEST_CASE("a read waits with a memory dependency, and an overwrite with an execution dependency alone") {
    const auto note = readLesson(chapter, "Barriers");
    const Trace frame = ordinaryRun().trace.frames().at(1);
    const Call fill = frame.first("vkCmdFillBuffer");
    const Call copy = frame.first("vkCmdCopyBufferToImage");

    const Value beforeRead = barriersIn(frame.after(fill).before(copy), "bufferMemoryBarriers").at(0);
    CHECK(beforeRead["buffer"] == fill["dstBuffer"]);
    CHECK(beforeRead["srcAccessMask"].texts() == Names{"VK_ACCESS_2_TRANSFER_WRITE_BIT"});
    CHECK(beforeRead["dstAccessMask"].texts() == Names{"VK_ACCESS_2_TRANSFER_READ_BIT"});
    CHECK(beforeRead["dstStageMask"].texts() == Names{"VK_PIPELINE_STAGE_2_COPY_BIT"});

    const Value beforeOverwrite = barriersIn(frame.after(copy), "memoryBarriers").at(0);
    CHECK(beforeOverwrite["srcStageMask"].texts() == Names{"VK_PIPELINE_STAGE_2_COPY_BIT"});
    CHECK(beforeOverwrite["dstStageMask"].has("VK_PIPELINE_STAGE_2_CLEAR_BIT"));
    CHECK(beforeOverwrite["srcAccessMask"].texts().empty());
    CHECK(beforeOverwrite["dstAccessMask"].texts().empty());
}

TEST_CASE("the image goes from undefined to a transfer's destination, and then to the display") {
    const auto note = readLesson(chapter, "Layouts");
    const std::vector<Value> barriers = barriersIn(ordinaryRun().trace.frames().at(4), "imageMemoryBarriers");
    REQUIRE(barriers.size() == 2);
    CHECK(barriers[0]["oldLayout"] == "VK_IMAGE_LAYOUT_UNDEFINED");
    CHECK(barriers[0]["newLayout"] == "VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL");
    CHECK(barriers[1]["oldLayout"] == "VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL");
    CHECK(barriers[1]["newLayout"] == "VK_IMAGE_LAYOUT_PRESENT_SRC_KHR");
}

TEST_CASE("semaphores lead from the acquire to the submission, and from there to the present") {
    const auto note = readLesson(chapter, "Semaphores");
    const Trace& trace = ordinaryRun().trace;
    REQUIRE(trace.frames().size() == 5);
    for (const Trace& frame : trace.frames()) {
        const Call submit = frame.first("vkQueueSubmit2");
        CHECK(waitOf(submit)["semaphore"] == frame.first("vkAcquireNextImageKHR")["semaphore"]);
        CHECK(signalOf(submit)["semaphore"] == frame.first("vkQueuePresentKHR")["waitSemaphores"][0]);
    }
    CHECK(presentSemaphoresGoByImage(trace));
}

TEST_CASE("the wait holds back just the stages that touch the image") {
    const auto note = readLesson(chapter, "Semaphores");
    CHECK(waitOf(ordinaryRun().trace.first("vkQueueSubmit2"))["stageMask"].texts() ==
          Names{"VK_PIPELINE_STAGE_2_COPY_BIT", "VK_PIPELINE_STAGE_2_CLEAR_BIT"});
}

TEST_CASE("both layout transitions are chained to their semaphores") {
    const auto note = readLesson(chapter, "Chaining a barrier to a semaphore");
    const Trace frame = ordinaryRun().trace.frames().at(1);
    const Call submit = frame.first("vkQueueSubmit2");
    const std::vector<Value> barriers = barriersIn(frame, "imageMemoryBarriers");
    CHECK(barriers.at(0)["srcStageMask"] == waitOf(submit)["stageMask"]);
    CHECK(barriers.at(1)["dstStageMask"] == signalOf(submit)["stageMask"]);
}

TEST_CASE("a frame waits once, for the fence of the frame before") {
    const auto note = readLesson(chapter, "The frame");
    const std::vector<Trace> frames = ordinaryRun().trace.frames();
    const Trace& frame = frames.at(2);
    CHECK(frame.inOrder({"vkWaitForFences", "vkAcquireNextImageKHR", "vkResetFences", "vkQueueSubmit2"}));
    CHECK(frame.inOrder({"vkWaitForFences", "vkResetCommandPool"}));
    CHECK(frame.count("vkWaitForFences") == 1);
    CHECK(frame.first("vkWaitForFences")["fences"][0] == frames[1].first("vkQueueSubmit2")["fence"]);
}

TEST_CASE("the only idle wait comes after the loop, unless --idle-wait adds one to each frame") {
    const auto note = readLesson(chapter, "Idle waits");
    const Trace& trace = ordinaryRun().trace;
    CHECK(loopOf(trace).count("vkDeviceWaitIdle|vkQueueWaitIdle") == 0);
    CHECK(trace.after(trace.last("vkQueuePresentKHR"))[0].name == "vkDeviceWaitIdle");

    const Run idle = runBriefly(chapter, {"--frames", "5", "--size", "161x121", "--idle-wait"});
    REQUIRE(idle.clean());
    CHECK(loopOf(idle.trace).count("vkDeviceWaitIdle") == 5);
    CHECK(matchesOracle(idle.picture(), spiralOracle(161, 121, 5), "08_spiral-idle"));
}

TEST_CASE("the program goes on after out of date and suboptimal") {
    const auto note = readLesson(chapter, "The frame");
    const std::string function = GENERATE("vkAcquireNextImageKHR", "vkQueuePresentKHR");
    const std::string result = GENERATE("VK_ERROR_OUT_OF_DATE_KHR", "VK_SUBOPTIMAL_KHR");
    CAPTURE(function, result);
    const Run run = runBriefly(chapter, {"--frames", "3", "--size", "64x48"},
                               {{"VKSTEPS_FAIL", function + ":2:" + result}});
    REQUIRE(run.clean());
    CHECK(run.trace.count("vkCreateSwapchainKHR") == 2);
    CHECK(matchesOracle(run.picture(), spiralOracle(64, 48, 3), "08_spiral-replaced"));
}

TEST_CASE("the C twin draws the same spiral") {
    const auto note = readLesson(chapter, "The frame");
    REQUIRE(ordinaryRun().clean());
    checkTwinDrawsTheSame(chapter);
}

TEST_CASE("a fence starts signaled, and stays so after a wait") {
    const auto note = readLesson(chapter, "Fences");
    withGpu([](const Gpu& gpu, Window&) {
        const vk::raii::Fence fence = createSignaledFence(gpu.device);
        REQUIRE(fence.getStatus() == vk::Result::eSuccess);
        waitForFence(gpu.device, *fence);
        CHECK(fence.getStatus() == vk::Result::eSuccess);
    });
}

} // namespace
} // namespace steps::test
