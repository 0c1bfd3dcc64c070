#include "10_buffers/buffer.hpp"
#include "10_buffers/ripples.hpp"
#include "common/error.hpp"
#include "frame_checks.hpp"
#include "pretend.hpp"
#include "support/barriers.hpp"
#include "time_limit.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <fmt/format.h>

#include <complex>
#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "10_buffers";
using enum vk::MemoryPropertyFlagBits;

constexpr BufferUse copyRead{
    .stages = vk::PipelineStageFlagBits2::eCopy,
    .access = vk::AccessFlagBits2::eTransferRead,
};

/// Several tests look at this one run.
const Run& ordinaryRun() {
    static const Run run = runBriefly(chapter, {"--frames", "5", "--size", "97x61"});
    return run;
}

/// The hue goes around eight times for each unit of the geometric mean of the distances to two points.
Oracle ripplesOracle(int width, int height, int frame) {
    return [=](std::uint32_t x, std::uint32_t y) -> std::optional<Pixel> {
        const double unit = std::min(width, height);
        const std::complex<double> here{(x - width / 2.0) / unit, (y - height / 2.0) / unit};
        const std::complex<double> point = std::polar(0.3, 0.4 + 0.3 * secondsAt(frame));
        const double steps = 8 * 256 * std::sqrt(std::abs(here * here - point * point));
        // Just between two of the 256 hues, rounding decides.
        if (std::abs(steps - std::round(steps)) < 1e-9) {
            return std::nullopt;
        }
        return wheelPixel(std::floor(steps) / 256);
    };
}

using MemoryTypes = std::vector<vk::MemoryPropertyFlags>;

MemoryTypes graphicsCard() {
    return {eDeviceLocal, eHostVisible | eHostCoherent, eHostVisible | eHostCoherent | eHostCached,
            eDeviceLocal | eHostVisible | eHostCoherent};
}

/// `types` has each memory type's flags.
Verdict chooses(std::optional<std::uint32_t> expected, const MemoryTypes& types, std::uint32_t allowed,
                MemoryNeeds needs) {
    vk::PhysicalDeviceMemoryProperties memory;
    // Those past the count are not to be looked at.
    memory.memoryTypes.fill({.propertyFlags = needs.required | needs.preferred});
    for (const vk::MemoryPropertyFlags flags : types) {
        memory.memoryTypes[memory.memoryTypeCount++].propertyFlags = flags;
    }
    return isEqual(
        fmt::format("the choice among the memory types\n  {},\n  with allowedTypes {:#b}, required {} "
                    "and preferred {}",
                    shown(types), allowed, shown(needs.required), shown(needs.preferred)),
        findMemoryType(memory, allowed, needs), expected);
}

Verdict roundsTo(ByteRange expected, ByteRange range, vk::DeviceSize atom, vk::DeviceSize allocation) {
    const auto inWords = [](ByteRange bytes) {
        return fmt::format("offset {}, size {}", bytes.offset, bytes.size);
    };
    const std::string actual = inWords(roundToAtoms(range, atom, allocation));
    return compared(actual == inWords(expected),
                    fmt::format("the range to flush for {}, with a nonCoherentAtomSize of {}, in {} bytes",
                                inWords(range), atom, allocation),
                    inWords(expected), actual);
}

std::vector<std::byte> randomBytes(std::size_t count) {
    std::mt19937 random{10};
    std::vector<std::byte> bytes(count);
    std::ranges::generate(bytes, [&] { return static_cast<std::byte>(random()); });
    return bytes;
}

TEST_CASE("on a graphics card, each need gets its own memory type", "[findMemoryType]") {
    const auto note = readLesson(chapter, "Choosing a type");
    expect(chooses(0, graphicsCard(), 0b1111, gpuOnly));
    expect(chooses(1, graphicsCard(), 0b1111, cpuWrites));
    expect(chooses(2, graphicsCard(), 0b1111, cpuReads));
}

TEST_CASE("a type that memoryTypeBits rules out is never chosen", "[findMemoryType]") {
    const auto note = readLesson(chapter, "Choosing a type");
    expect(chooses(3, graphicsCard(), 0b1110, gpuOnly));
    expect(chooses(std::nullopt, graphicsCard(), 0b0001, cpuWrites));
    expect(chooses(31, MemoryTypes(VK_MAX_MEMORY_TYPES, eDeviceLocal), 1u << 31, gpuOnly));
}

TEST_CASE("a preference may be given up, but a type has all of the required flags", "[findMemoryType]") {
    const auto note = readLesson(chapter, "Choosing a type");
    expect(chooses(1, {eDeviceLocal, eHostVisible | eHostCoherent}, ~0u, cpuReads));
    expect(chooses(0, {eHostVisible | eHostCoherent}, 0b1, gpuOnly));
    expect(chooses(3, graphicsCard(), 0b1111, {.required = eDeviceLocal | eHostVisible}));
    expect(chooses(3, graphicsCard(), 0b1111, {.required = eHostVisible, .preferred = eDeviceLocal}));
    expect(chooses(std::nullopt, graphicsCard(), ~0u, {.required = eDeviceLocal | eHostCached}));
}

TEST_CASE("a range is rounded outward to whole atoms, but not past the allocation", "[roundToAtoms]") {
    const auto note = readLesson(chapter, "Flush and invalidate");
    expect(roundsTo({.offset = 64, .size = 128}, {.offset = 100, .size = 50}, 64, 300));
    expect(roundsTo({.offset = 64, .size = 64}, {.offset = 64, .size = 64}, 64, 300));
    expect(roundsTo({.offset = 256, .size = 44}, {.offset = 290, .size = 5}, 64, 300));
}

TEST_CASE("any range becomes the smallest valid one that covers it", "[roundToAtoms]") {
    const auto note = readLesson(chapter, "Flush and invalidate");
    std::mt19937 random{10};
    for (int trial = 0; trial < 1000; ++trial) {
        const vk::DeviceSize atom = vk::DeviceSize{1} << (random() % 9);
        const vk::DeviceSize allocation = 1 + random() % 2000;
        const vk::DeviceSize begin = random() % allocation;
        const vk::DeviceSize end = begin + 1 + random() % (allocation - begin);
        const vk::DeviceSize first = begin & ~(atom - 1);
        const vk::DeviceSize last = std::min((end - 1) | (atom - 1), allocation - 1);
        require(roundsTo({.offset = first, .size = last + 1 - first}, {.offset = begin, .size = end - begin},
                         atom, allocation));
    }
}

TEST_CASE("memory is allocated and bound as each buffer's requirements say") {
    const auto note = readLesson(chapter, "Allocating and binding");
    const Trace& trace = ordinaryRun().trace;
    REQUIRE(trace.count("vkBindBufferMemory") == 5);
    for (const Call& bind : trace.all("vkBindBufferMemory")) {
        const Value needs =
            trace.with("buffer", bind["buffer"]).first("vkGetBufferMemoryRequirements")["memoryRequirements"];
        const Call allocation = trace.with("memory", bind["memory"]).first("vkAllocateMemory");
        CHECK(allocation["allocationSize"] == needs["size"]);
        CHECK((needs["memoryTypeBits"].integer() >> allocation["memoryTypeIndex"].integer()) % 2 == 1);
        CHECK(bind["memoryOffset"].integer() % needs["alignment"].integer() == 0);
    }
}

TEST_CASE("memory that the GPU lacks, or that is too large for its heap, is refused") {
    const auto note = readLesson(chapter, "Allocating and binding");
    withGpu([](const Gpu& gpu, Window&) {
        const vk::MemoryRequirements huge{.size = vk::DeviceSize{1} << 60, .memoryTypeBits = ~0u};
        CHECK_THROWS_WITH(Memory(gpu, huge, gpuOnly), containsText("do not fit"));
        pretendMemoryLacks(gpu, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT);
        CHECK_THROWS_AS(createStagingBuffer(gpu, randomBytes(4)), Unsupported);
    });
}

TEST_CASE("bytes are written and read at an offset, and never outside the mapping") {
    const auto note = readLesson(chapter, "Flush and invalidate");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        const Buffer buffer = createBuffer(gpu, 1000, vk::BufferUsageFlagBits::eTransferSrc, cpuWrites);
        const std::vector<std::byte> bytes = randomBytes(50);
        buffer.memory.write(bytes, 300);
        CHECK(std::ranges::equal(buffer.memory.mapped().subspan(300, 50), bytes));
        std::vector<std::byte> back(50);
        buffer.memory.read(back, 300);
        CHECK(back == bytes);

        CHECK_THROWS_AS(buffer.memory.write(bytes, buffer.memory.mapped().size() - 49), Error);
        CHECK_THROWS_AS(buffer.memory.read(back, VK_WHOLE_SIZE), Error);
        const Buffer unmapped = createBuffer(gpu, 1000, vk::BufferUsageFlagBits::eTransferSrc, gpuOnly);
        CHECK_THROWS_AS(unmapped.memory.write(bytes), Error);
    });
    CHECK(trace.count("vkMapMemory") == 1);
    CHECK(trace.count("vkFlushMappedMemoryRanges|vkInvalidateMappedMemoryRanges") == 0);
}

TEST_CASE("memory that is not coherent is flushed and invalidated, in whole atoms") {
    const auto note = readLesson(chapter, "Flush and invalidate");
    vk::DeviceSize atom = 0;
    const Trace trace = withGpu([&](const Gpu& gpu, Window&) {
        pretendMemoryLacks(gpu, VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
        atom = gpu.info.limits.nonCoherentAtomSize;
        const Buffer buffer = createBuffer(gpu, 8 * atom, vk::BufferUsageFlagBits::eTransferSrc, cpuWrites);
        // The last byte of the second atom, and the first of the third.
        std::vector<std::byte> bytes = randomBytes(2);
        buffer.memory.write(bytes, 2 * atom - 1);
        buffer.memory.read(bytes, 2 * atom - 1);
    });
    for (const char* function : {"vkFlushMappedMemoryRanges", "vkInvalidateMappedMemoryRanges"}) {
        const Value range = trace.first(function)["memoryRanges"][0];
        CHECK(range["offset"] == atom);
        CHECK(range["size"] == 2 * atom);
    }
}

TEST_CASE("an upload is a copy to the GPU's own memory, and then a barrier for the next use",
          "[uploadBuffer]") {
    const auto note = readLesson(chapter, "Staging buffers");
    const BufferUse asIndices{
        .stages = vk::PipelineStageFlagBits2::eIndexInput,
        .access = vk::AccessFlagBits2::eIndexRead,
    };
    withGpu(
        [&](const Gpu& gpu, Window&) {
            const Buffer buffer =
                uploadBuffer(gpu, randomBytes(36), vk::BufferUsageFlagBits::eIndexBuffer, asIndices);
            expect(isEqual("the size of the buffer for 36 bytes", buffer.size, 36));
            const vk::MemoryType type =
                gpu.physicalDevice.getMemoryProperties().memoryTypes[buffer.memory.typeIndex()];
            expect(includes("the flags of the buffer's memory type", type.propertyFlags, eDeviceLocal));

            const Trace trace = traceSoFar();
            const Call copy = trace.last("vkCmdCopyBuffer");
            const Value usage = trace.with("buffer", copy["dstBuffer"]).first("vkCreateBuffer")["usage"];
            expect(includes("the buffer's usage", usage, "VK_BUFFER_USAGE_INDEX_BUFFER_BIT"));
            expectBarrier(trace.after(copy), {.what = "between the copy and `next` (here, a read of indices)",
                                              .resource = copy["dstBuffer"],
                                              .first = copyWrite,
                                              .second = useOf(asIndices)});

            const BufferUse asStorage{
                .stages = vk::PipelineStageFlagBits2::eComputeShader,
                .access = vk::AccessFlagBits2::eShaderStorageRead | vk::AccessFlagBits2::eShaderStorageWrite,
            };
            const Buffer storage =
                uploadBuffer(gpu, randomBytes(36), vk::BufferUsageFlagBits::eStorageBuffer, asStorage);
            const Trace later = traceSoFar();
            const Call secondCopy = later.last("vkCmdCopyBuffer");
            expectBarrier(later.after(secondCopy),
                          {.what = "between the copy and `next` (here, a shader that reads and writes)",
                           .resource = secondCopy["dstBuffer"],
                           .first = copyWrite,
                           .second = useOf(asStorage)});
        },
        {{"VKSTEPS_PROFILE", "discrete"}});
}

TEST_CASE("any number of bytes comes back as it was sent, through memory that is not coherent",
          "[uploadBuffer]") {
    const auto note = readLesson(chapter, "Flush and invalidate");
    withGpu(
        [](const Gpu& gpu, Window&) {
            for (const std::size_t size : {1u, 255u, 65537u}) {
                const std::vector<std::byte> bytes = randomBytes(size);
                const Buffer buffer =
                    uploadBuffer(gpu, bytes, vk::BufferUsageFlagBits::eTransferSrc, copyRead);
                const bool wasFlushed = traceSoFar().count("vkFlushMappedMemoryRanges") > 0;
                INFO(
                    (wasFlushed
                         ? "The memory is not HOST_COHERENT."
                         : "The memory is not HOST_COHERENT, and vkFlushMappedMemoryRanges was never called, "
                           "so the GPU may not see what the CPU wrote."));
                require(isEqual("the bytes in the buffer, after an upload of " + std::to_string(size),
                                downloadBuffer(gpu, buffer, {}), bytes));
            }
        },
        {{"VKSTEPS_PROFILE", "mobile"}});
}

TEST_CASE("a download waits for the last write, and ends with a barrier to the host") {
    const auto note = readLesson(chapter, "Reading back: the readback buffer");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        using enum vk::BufferUsageFlagBits;
        const Buffer buffer = createBuffer(gpu, 8, eTransferSrc | eTransferDst, gpuOnly);
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
            commands.fillBuffer(*buffer.handle, 0, 8, 0x2A2A2A2A);
        });
        const BufferUse filled{
            .stages = vk::PipelineStageFlagBits2::eAllTransfer,
            .access = vk::AccessFlagBits2::eTransferWrite,
        };
        CHECK(downloadBuffer(gpu, buffer, filled) == std::vector<std::byte>(8, std::byte{0x2A}));
    });
    const Call copy = trace.first("vkCmdCopyBuffer");
    const Value before = trace.before(copy).last("vkCmdPipelineBarrier2")["bufferMemoryBarriers"][0];
    CHECK(before["buffer"] == copy["srcBuffer"]);
    CHECK(before["srcAccessMask"].has("VK_ACCESS_2_TRANSFER_WRITE_BIT"));

    REQUIRE(trace.after(copy).inOrder({"vkCmdPipelineBarrier2", "vkWaitForFences"}));
    const Value after = trace.after(copy).first("vkCmdPipelineBarrier2")["bufferMemoryBarriers"][0];
    CHECK(after["buffer"] == copy["dstBuffer"]);
    CHECK(after["dstStageMask"].has("VK_PIPELINE_STAGE_2_HOST_BIT"));
    CHECK(after["dstAccessMask"].has("VK_ACCESS_2_HOST_READ_BIT"));
}

TEST_CASE("the program lists every heap and type, and gets its sentence back") {
    const auto note = readLesson(chapter, "Heaps and types");
    const Run& run = ordinaryRun();
    REQUIRE(run.clean());
    const Value memory = run.trace.last("vkGetPhysicalDeviceMemoryProperties")["memoryProperties"];
    for (std::size_t heap = 0; heap < memory["memoryHeapCount"].integer(); ++heap) {
        const std::uint64_t mebibytes = memory["memoryHeaps"][heap]["size"].integer() / 1024 / 1024;
        CHECK_THAT(run.outcome.out,
                   containsText("Heap " + std::to_string(heap) + ": " + std::to_string(mebibytes) + " MiB"));
    }
    for (std::size_t type = 0; type < memory["memoryTypeCount"].integer(); ++type) {
        CHECK_THAT(run.outcome.out, containsText("Type " + std::to_string(type) + ": in heap " +
                                                 memory["memoryTypes"][type]["heapIndex"].json()));
    }
    CHECK_THAT(run.outcome.out, containsText("\"These bytes have been to the GPU.\""));
}

TEST_CASE("the sentence comes back through memory that is not coherent") {
    const auto note = readLesson(chapter, "Flush and invalidate");
    const Run run = runChapter(chapter, {"--frames", "1", "--size", "8x8", "--simulate", "mobile"});
    CHECK(run.outcome.out.find("These bytes have been to the GPU.") != std::string::npos);
}

TEST_CASE("the ripples are those that the maths gives") {
    const auto note = readLesson(chapter, "A new picture in every frame");
    CHECK(matchesOracle(ordinaryRun().picture(), ripplesOracle(97, 61, 5), "10_ripples"));
    CHECK(matchesReference(ordinaryRun().picture(), chapter));
}

TEST_CASE("the ripples are right at any size, and after the swapchain is replaced") {
    const auto note = readLesson(chapter, "A new picture in every frame");
    const auto [width, height] = GENERATE(std::pair{1, 1}, std::pair{3, 50});
    const std::string size = std::to_string(width) + 'x' + std::to_string(height);
    const Run run = runBriefly(chapter, {"--frames", "4", "--size", size},
                               {{"VKSTEPS_FAIL", "vkQueuePresentKHR:3:VK_ERROR_OUT_OF_DATE_KHR"}});
    REQUIRE(run.clean());
    CHECK(matchesOracle(run.picture(), ripplesOracle(width, height, 4), "10_ripples-" + size));
}

TEST_CASE("each frame in flight has a staging buffer of its own") {
    const auto note = readLesson(chapter, "A new picture in every frame");
    const Trace copies = ordinaryRun().trace.all("vkCmdCopyBufferToImage");
    for (std::size_t frame = 2; frame < 5; ++frame) {
        INFO("The GPU may still be copying from the buffer of the frame before.");
        REQUIRE(copies[frame]["srcBuffer"] != copies[frame - 1]["srcBuffer"]);
        CHECK(copies[frame]["srcBuffer"] == copies[frame - 2]["srcBuffer"]);
    }
}

TEST_CASE("a frame allocates nothing, maps nothing and adds no wait") {
    const auto note = readLesson(chapter, "A new picture in every frame");
    const Trace loop = loopOf(ordinaryRun().trace);
    CHECK(loop.count("vkCreateBuffer|vkAllocateMemory|vkMapMemory|vkUnmapMemory") == 0);
    CHECK(loop.count("vkDeviceWaitIdle|vkQueueWaitIdle") == 0);
    CHECK(loop.count("vkQueueSubmit2") == 5);
}

TEST_CASE("a frame's pixels are flushed before it is submitted, where the memory is not coherent") {
    const auto note = readLesson(chapter, "A new picture in every frame");
    const TimeLimit limit{"Do the tests of chapter 09 pass?"};
    const Trace trace = withGpu([](const Gpu& gpu, Window& window) {
        pretendMemoryLacks(gpu, VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
        const FrameLoopSettings settings{
            .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
            .use = Ripples::targetUse,
            .frameLimit = 2,
        };
        FrameLoop loop{gpu, window, settings};
        Ripples ripples{gpu, loop.format(), loop.framesInFlight()};
        loop.run({
            .resize = [&](vk::Extent2D extent) { ripples.resize(extent); },
            .draw = [&](const Frame& frame) { ripples.record(frame); },
        });
    });
    const Trace frame = trace.frames().at(1);
    REQUIRE(frame.inOrder({"vkFlushMappedMemoryRanges", "vkQueueSubmit2"}));
    CHECK(frame.first("vkFlushMappedMemoryRanges")["memoryRanges"][0]["size"].integer() >= 160 * 120 * 4);
}

TEST_CASE("a buffer past the GPU's limit is refused before Vulkan sees it") {
    const auto note = readLesson(chapter, "Allocating and binding");
    const auto tryIt = [](const Gpu& gpu) {
        expect(throwsOn<Unsupported>(
            "a buffer of 1 GiB and a byte",
            [&] { return createBuffer(gpu, (1U << 30) + 1, vk::BufferUsageFlagBits::eTransferSrc, gpuOnly); },
            "limit of 1073741824"));
    };
    CHECK(withGpuAlone(tryIt, {}, {{"VKSTEPS_PROFILE", "minimum"}}).count("vkCreateBuffer") == 0);
}

TEST_CASE("the C twin draws the same ripples, and gets the same sentence back") {
    const auto note = readLesson(chapter, "Staging buffers");
    checkTwinDrawsTheSame(chapter);
    const Run twin = runTwin(chapter, {"--frames", "1", "--size", "8x8"});
    CHECK_THAT(twin.outcome.out, containsText("\"These bytes have been to the GPU.\""));
}

} // namespace
} // namespace steps::test
