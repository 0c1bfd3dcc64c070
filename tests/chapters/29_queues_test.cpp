#include "11_images/transfer.hpp"
#include "19_textures/texture.hpp"
#include "28_events/timeline.hpp"
#include "29_queues/landscape.hpp"
#include "29_queues/streamer.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "oracles/sampling.hpp"
#include "with_gpu.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "29_queues";

/// The island after some uploads, found by walking along each ray. Only its heights and its paint come from
/// the chapter, which makes those with no Vulkan.
class Land {
public:
    explicit Land(std::uint32_t arrived)
        : tiles_(25, {.width = 1, .height = 1, .bytes = {150, 150, 150, 255}}) {
        for (std::uint32_t number = arrived - std::min(arrived, 25u); number < arrived; ++number) {
            Picture& tile = tiles_[number % 25];
            tile = {.width = tileTexels, .height = tileTexels, .bytes = std::vector<std::uint8_t>(tileBytes)};
            paintTile(number % 25, number / 25, std::as_writable_bytes(std::span{tile.bytes}));
        }
        for (int index = 0; index < 81 * 81; ++index) {
            const glm::vec2 at = glm::vec2{index % 81, index / 81} / 16.0f - 2.5f;
            const glm::vec3 normal = normalAt(at.x, at.y);
            corners_.push_back({heightAt(at.x, at.y), {normal.x, normal.y, normal.z}});
            peak_ = std::max(peak_, corners_.back().height);
        }
    }

    [[nodiscard]] Vec lightAlong(const Ray& ray) const {
        // Short steps until it is under the ground, and then back and forth by halves.
        double depth = (peak_ - ray.from.y) / ray.along.y;
        const auto isAbove = [&] {
            const Vec point = ray.from + depth * ray.along;
            return point.y > groundAt(point.x, point.z).height;
        };
        constexpr double stride = 0.02;
        while (isAbove()) {
            depth += stride;
        }
        for (int halving = 1; halving <= 8; ++halving) {
            depth += (isAbove() ? stride : -stride) / (1 << halving);
        }
        const Vec point = ray.from + depth * ray.along;
        return lightFrom(point.x, point.z);
    }

    [[nodiscard]] Vec lightFrom(double x, double z) const {
        Vec color = sample({.width = 1, .height = 1, .bytes = {16, 62, 112, 255}}, 0, 0, {}).light;
        if (isOnTiles(x, z)) {
            const int column = static_cast<int>(x + 2.5);
            const int row = static_cast<int>(z + 2.5);
            color = sample(tiles_[5 * row + column], x + 2.5 - column, z + 2.5 - row, {.linear = true}).light;
        }
        return sunlit(Hit{.normal = unit(groundAt(x, z).normal), .color = color});
    }

private:
    struct Ground {
        double height = 0;
        Vec normal{0, 1, 0};
    };

    static bool isOnTiles(double x, double z) { return std::abs(x) < 2.5 && std::abs(z) < 2.5; }

    /// There are 16 squares to a unit, and each is two triangles.
    [[nodiscard]] Ground groundAt(double x, double z) const {
        if (!isOnTiles(x, z)) {
            return {};
        }
        const int column = static_cast<int>(16 * x + 40);
        const int row = static_cast<int>(16 * z + 40);
        const double across = 16 * x + 40 - column;
        const double down = 16 * z + 40 - row;
        const Ground* square = &corners_[81 * row + column];
        const bool isFirst = across + down < 1;
        const Ground& tip = square[isFirst ? 0 : 82];
        const double right = isFirst ? across : 1 - down;
        const double below = isFirst ? down : 1 - across;
        const double rest = 1 - right - below;
        return {rest * tip.height + right * square[1].height + below * square[81].height,
                rest * tip.normal + right * square[1].normal + below * square[81].normal};
    }

    std::vector<Picture> tiles_;
    std::vector<Ground> corners_;
    double peak_ = 0;
};

/// The map has 48 texels to a unit, and is sampled smoothly. `u` and `v` go from 0 to 1 across it.
Vec insetLight(const Land& land, double u, double v) {
    if (std::max(std::abs(u - 0.5), std::abs(v - 0.5)) > 0.485) {
        return gray(0.8);
    }
    const double column = std::floor(240 * u - 0.5);
    const double row = std::floor(240 * v - 0.5);
    const auto along = [&](double line) {
        const auto texel = [&](double at) { return land.lightFrom((at - 119.5) / 48, (line - 119.5) / 48); };
        return mix(texel(column), texel(column + 1), 240 * u - 0.5 - column);
    };
    const double yaw = wholeTurn * 20 / 360;
    const double fromDot = std::hypot(u - 0.5 - 0.43 * std::sin(yaw), v - 0.5 - 0.43 * std::cos(yaw));
    return mix({1, 0.25, 0.02}, mix(along(row), along(row + 1), 240 * v - 0.5 - row),
               smoothStep(0.025, 0.035, fromDot));
}

/// For a picture of 128x96, whose map is 32 pixels wide.
Verdict showsIsland(const Run& run, std::uint32_t arrived, const std::string& name) {
    const Land land{arrived};
    const Viewer viewer{.target = {0.2, 0, 0}, .yaw = 20, .pitch = 33, .distance = 5};
    const Scene scene = [&](double x, double y) {
        const bool isInset = x > 94 && x < 126 && y > 2 && y < 34;
        return isInset ? insetLight(land, (x - 94) / 32, (y - 2) / 32)
                       : land.lightAlong(viewer.rayThrough(run.picture(), x, y));
    };
    return matchesScene(run.picture(), scene, name, {.channel = 2});
}

Run stream(int frames, int every, Words flags = {}) {
    flags.insert(flags.end(),
                 {"--size", "128x96", "--frames", std::to_string(frames), "--every", std::to_string(every)});
    Run run = runChapter(chapter, std::move(flags));
    REQUIRE(run.clean());
    return run;
}

/// A GPU that runs nothing until it has to, so that a queue which is not waited for falls behind.
class LaggingGpu {
public:
    LaggingGpu(int graphicsQueues, bool transferFamily) {
        writeFile(file(), "version = 1\nlate_work = true\npoison = true\n[gpu]\n"
                          "families = [{ flags = ['GRAPHICS', 'COMPUTE'], presents = true, queues = " +
                              std::to_string(graphicsQueues) +
                              (transferFamily ? " }, { flags = ['TRANSFER'] }]\n" : " }]\n"));
    }
    [[nodiscard]] std::string file() const { return (folder_.path() / "lagging_gpu.toml").string(); }

private:
    TemporaryFolder folder_;
};

TEST_CASE("each job gets a queue of its own, as far as the GPU has them") {
    const auto note = readLesson(chapter, "Choosing queues");
    const std::uint32_t count = GENERATE(1u, 2u, 16u);
    CAPTURE(count);
    using enum vk::QueueFlagBits;
    const std::vector<QueueFamily> families{{.flags = eCompute, .queueCount = 8},
                                            {.flags = eGraphics | eCompute, .queueCount = count},
                                            {eTransfer}};

    const QueueChoice apart = chooseQueues(families, {.graphics = 1, .present = 1, .transfer = 2});
    CHECK(apart.main == QueuePlace{1, 0});
    CHECK(apart.side.family == 1);
    CHECK(apart.side.index == (count == 1 ? 0 : 1));
    CHECK(apart.uploads == QueuePlace{2, 0});

    const QueueChoice shared =
        chooseQueues(std::span{families}.first(2), {.graphics = 1, .present = 1, .transfer = 1});
    CHECK(shared.side == apart.side);
    CHECK(shared.uploads == shared.side);
}

TEST_CASE("a side queue is asked for in the graphics family's own info, with the lower priority") {
    const auto note = readLesson(chapter, "Priorities");
    const float half = 0.5f;
    const std::vector<vk::DeviceQueueCreateInfo> planned{
        {.queueFamilyIndex = 0, .queueCount = 1, .pQueuePriorities = &half},
        {.queueFamilyIndex = 3, .queueCount = 1, .pQueuePriorities = &half}};
    const auto one = addSideQueue(planned, {.main = {3, 0}, .side = {3, 0}, .uploads = {0, 0}});
    REQUIRE(one.size() == 2);
    CHECK(one[1].queueCount == 1);

    const auto two = addSideQueue(planned, {.main = {3, 0}, .side = {3, 1}, .uploads = {0, 0}});
    REQUIRE(two.size() == 2);
    CHECK(two[0].queueCount == 1);
    REQUIRE(two[1].queueCount == 2);
    CHECK(two[1].pQueuePriorities[0] == 1);
    CHECK(two[1].pQueuePriorities[1] == 0);
}

TEST_CASE("a handover is two barriers between families, and one within a family") {
    const auto note = readLesson(chapter, "Ownership");
    using Stage = vk::PipelineStageFlagBits2;
    const ImageUse last{Stage::eClear, vk::AccessFlagBits2::eTransferWrite, vk::ImageLayout::eGeneral};
    Handover handover{.range = layerRange(3), .fromFamily = 2, .last = last, .toFamily = 1, .next = sampled};
    const vk::ImageMemoryBarrier2 release = releaseBarrier(handover);
    const std::optional<vk::ImageMemoryBarrier2> maybeAcquire = acquireBarrier(handover);
    REQUIRE(maybeAcquire.has_value());
    const vk::ImageMemoryBarrier2 acquire = maybeAcquire.value_or(release);
    for (const vk::ImageMemoryBarrier2& half : {release, acquire}) {
        CHECK(half.srcQueueFamilyIndex == 2);
        CHECK(half.dstQueueFamilyIndex == 1);
        CHECK(half.oldLayout == last.layout);
        CHECK(half.newLayout == sampled.layout);
        CHECK(half.subresourceRange.baseArrayLayer == 3);
    }
    CHECK((release.srcStageMask == last.stages && release.srcAccessMask == last.access));
    CHECK((!release.dstStageMask && !release.dstAccessMask));
    CHECK((!acquire.srcStageMask && !acquire.srcAccessMask));
    CHECK((acquire.dstStageMask == sampled.stages && acquire.dstAccessMask == sampled.access));
    CHECK((waitStages(handover) == Stage::eAllCommands));

    handover.fromFamily = 1;
    const vk::ImageMemoryBarrier2 only = releaseBarrier(handover);
    CHECK(only.srcQueueFamilyIndex == only.dstQueueFamilyIndex);
    CHECK((only.dstStageMask == sampled.stages && only.dstAccessMask == sampled.access));
    CHECK_FALSE(acquireBarrier(handover).has_value());
    CHECK((waitStages(handover) == sampled.stages));
}

void sendFiveAndReadThem(const Gpu& gpu) {
    using enum vk::ImageUsageFlagBits;
    constexpr ImageUse readByCopy{vk::PipelineStageFlagBits2::eCopy, vk::AccessFlagBits2::eTransferRead,
                                  vk::ImageLayout::eTransferSrcOptimal};
    const auto pixelsOf = [](const Image& image) {
        std::vector<std::byte> pixels(std::size_t{4} * image.extent.width * image.extent.height);
        std::ranges::generate(pixels, [next = image.extent.width]() mutable { return std::byte(next += 7); });
        return pixels;
    };
    Streamer streamer{gpu, {.family = gpu.families.transfer}, /*uploadsInFlight=*/2, /*mostBytes=*/400};
    Submitter taker{gpu, {.family = gpu.families.graphics}, 1};
    std::vector<Image> images;
    while (images.size() < 6) {
        const auto width = static_cast<std::uint32_t>(1 + 4 * images.size());
        images.push_back(createImage(gpu, {.extent = {width, 5}, .usage = eTransferSrc | eTransferDst}));
    }
    const IdleGuard idle{gpu.device};

    CHECK_THROWS_WITH(streamer.send(images[5], pixelsOf(images[5]), readByCopy),
                      containsText("420 bytes is past"));
    CHECK_THROWS_WITH(streamer.send(images[1], pixelsOf(images[0]), readByCopy),
                      containsText("100 bytes, not 20"));
    std::vector<Delivery> deliveries(5);
    for (std::size_t index = 0; index < deliveries.size(); ++index) {
        deliveries[index] = streamer.send(images[index], pixelsOf(images[index]), readByCopy);
    }
    for (std::size_t index = 0; index < deliveries.size(); ++index) {
        CAPTURE(index);
        const Delivery& delivery = deliveries[index];
        taker.submit(
            [&](const vk::raii::CommandBuffer& commands, std::size_t) { delivery.recordAcquire(commands); },
            delivery.wait());
        CHECK((downloadLayer(gpu, images[index], 0, readByCopy) == pixelsOf(images[index])));
    }
}

TEST_CASE("images of odd sizes arrive whole, through fewer staging buffers than there are uploads") {
    const auto note = readLesson(chapter, "Streaming");
    const LaggingGpu card{1, true};
    const auto amend = [](Gpu&, const DeviceRequest& request) { enableTimelines(request); };
    const Trace trace =
        withGpuAlone(sendFiveAndReadThem, {.amend = amend}, {{"VKSTEPS_PROFILE", card.file()}});
    INFO("Only the third upload has to wait for a staging buffer, and those after it.");
    CHECK(trace.before(trace.first("vkWaitSemaphores")).count("vkCmdCopyBufferToImage") == 2);
}

TEST_CASE("a tile shows two frames after it is sent, in both views, however the jobs share queues") {
    const auto note = readLesson(chapter, "Three queues in step");
    // They are sent in frames 1, 3, 5 and 7, so the fourth is still on its way.
    const Run alone = stream(8, 2, {"--one-queue", "--time", "--simulate", "discrete"});
    CHECK(showsIsland(alone, 3, "29_arriving"));
    CHECK_THAT(alone.outcome.out, containsText("ms a frame"));
    CHECK(alone.trace.all("vkQueueSubmit2")
              .with("queue", alone.trace.first("vkQueueSubmit2")["queue"])
              .size() == alone.trace.count("vkQueueSubmit2"));
    CHECK_THAT(alone.outcome.err,
               containsText("no second graphics queue") && containsText("no transfer queue"));

    for (const auto& [graphicsQueues, transferFamily] : {std::pair{1, true}, std::pair{2, false}}) {
        CAPTURE(graphicsQueues, transferFamily);
        const Run run = stream(8, 2, {"--simulate", LaggingGpu{graphicsQueues, transferFamily}.file()});
        CHECK(matchesPicture(run.picture(), alone.picture(), "29_shared", {.channel = 0}));
    }
}

TEST_CASE("autumn takes over summer's images, on three queues that lag") {
    const auto note = readLesson(chapter, "Using things again");
    const Run run = stream(35, 1, {"--simulate", LaggingGpu{2, true}.file()});
    CHECK(showsIsland(run, 33, "29_autumn"));
    CHECK(matchesStored(run, chapter));
    CHECK(frameIsSteady(run));
}

/// The batch that a command went out in.
Call submissionOf(const Trace& trace, const Call& command) {
    return trace.after(command).where([&](const Call& call) {
        if (call.name != "vkQueueSubmit2" || call["submits"][0]["commandBufferInfoCount"] == 0) {
            return false;
        }
        return call["submits"][0]["commandBufferInfos"][0]["commandBuffer"] == command["commandBuffer"];
    })[0];
}

TEST_CASE(
    "on a graphics card, a tile goes from the transfer queue to the side queue, and on to the main one") {
    const auto note = readLesson(chapter, "Three queues in step");
    const Run run = stream(3, 6, {"--simulate", "discrete"});
    const Trace& trace = run.trace;
    CHECK_THAT(run.outcome.err, !containsText("with no"));
    const Value graphics = trace.first("vkCreateDevice")["queueCreateInfos"][0];
    CHECK(graphics["queueCount"] == 2);
    CHECK(graphics["queuePriorities"][0].number() > graphics["queuePriorities"][1].number());
    const auto queueAt = [&](int family, int index) {
        return trace.all("vkGetDeviceQueue").where([&](const Call& call) {
            return call["queueFamilyIndex"] == family && call["queueIndex"] == index;
        })[0]["queue"];
    };

    const Call copy = trace.last("vkCmdCopyBufferToImage");
    CHECK(copy["regions"][0]["imageExtent"]["width"] == tileTexels);
    CHECK(copy["regions"][0]["imageExtent"]["height"] == tileTexels);
    const Trace halves = trace.after(copy).all("vkCmdPipelineBarrier2").where([&](const Call& call) {
        const Value barrier = call["imageMemoryBarriers"][0];
        return barrier["image"] == copy["dstImage"] && barrier["srcQueueFamilyIndex"] == 2 &&
               barrier["dstQueueFamilyIndex"] == 0;
    });
    REQUIRE(halves.size() == 2);
    const Call released = submissionOf(trace, halves[0]);
    const Call acquired = submissionOf(trace, halves[1]);
    CHECK(submissionOf(trace, copy)["queue"] == queueAt(2, 0));
    CHECK(released["queue"] == queueAt(2, 0));
    CHECK(acquired["queue"] == queueAt(0, 1));
    CHECK(submissionOf(trace, trace.after(acquired).first("vkCmdDrawIndexed"))["queue"] == queueAt(0, 0));
    CHECK(submissionOf(trace, trace.after(halves[1]).first("vkCmdDrawIndexed"))["queue"] == queueAt(0, 1));

    const auto checkWait = [](const Call& waiting, const Call& signaling, const char* stage) {
        const Value wait = waiting["submits"][0]["waitSemaphoreInfos"][0];
        const Value signal = signaling["submits"][0]["signalSemaphoreInfos"][0];
        CHECK(wait["semaphore"] == signal["semaphore"]);
        CHECK(wait["value"] == signal["value"]);
        CHECK(signal["stageMask"].has("VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT"));
        CHECK(wait["stageMask"].texts() == Words{stage});
    };
    checkWait(acquired, released, "VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT");
    checkWait(trace.frames().back().all("vkQueueSubmit2").with("queue", queueAt(0, 0))[0], acquired,
              "VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT");
}

TEST_CASE("uploads cannot come every 0 frames") {
    const Run run = runChapter(chapter, {"--every", "0"});
    CHECK(run.exitedWith(exitUsage));
    CHECK_THAT(run.outcome.err, containsText("--every"));
}

} // namespace
} // namespace steps::test
