#include "10_buffers/buffer.hpp"
#include "10_buffers/ripples.hpp"
#include "common/error.hpp"
#include "frame_checks.hpp"
#include "pretend.hpp"
#include "time_limit.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <complex>
#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "10_buffers";
using Names = std::vector<std::string>;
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

vk::PhysicalDeviceMemoryProperties memoryWith(const std::vector<vk::MemoryPropertyFlags>& types) {
    vk::PhysicalDeviceMemoryProperties memory;
    for (const vk::MemoryPropertyFlags flags : types) {
        memory.memoryTypes[memory.memoryTypeCount++].propertyFlags = flags;
    }
    return memory;
}

vk::PhysicalDeviceMemoryProperties graphicsCard() {
    return memoryWith({eDeviceLocal, eHostVisible | eHostCoherent, eHostVisible | eHostCoherent | eHostCached,
                       eDeviceLocal | eHostVisible | eHostCoherent});
}

/// -1 stands for none, so that a failure can print the answer.
int typeFor(const vk::PhysicalDeviceMemoryProperties& memory, std::uint32_t allowed, MemoryNeeds needs) {
    const std::optional<std::uint32_t> type = findMemoryType(memory, allowed, needs);
    return type ? static_cast<int>(*type) : -1;
}

std::string textOf(ByteRange range) {
    return "offset " + std::to_string(range.offset) + ", size " + std::to_string(range.size);
}

std::vector<std::byte> randomBytes(std::size_t count) {
    std::mt19937 random{10};
    std::vector<std::byte> bytes(count);
    std::ranges::generate(bytes, [&] { return static_cast<std::byte>(random()); });
    return bytes;
}

TEST_CASE("on a graphics card, each need gets its own memory type") {
    const auto note = readLesson(chapter, "Choosing a type");
    CHECK(typeFor(graphicsCard(), 0b1111, gpuOnly) == 0);
    CHECK(typeFor(graphicsCard(), 0b1111, cpuWrites) == 1);
    CHECK(typeFor(graphicsCard(), 0b1111, cpuReads) == 2);
}

TEST_CASE("a type that memoryTypeBits rules out is never chosen") {
    const auto note = readLesson(chapter, "Choosing a type");
    CHECK(typeFor(graphicsCard(), 0b1110, gpuOnly) == 3);
    CHECK(typeFor(graphicsCard(), 0b0001, cpuWrites) == -1);

    std::vector<vk::MemoryPropertyFlags> most(VK_MAX_MEMORY_TYPES, eDeviceLocal);
    CHECK(typeFor(memoryWith(most), 1u << 31, gpuOnly) == 31);
}

TEST_CASE("a preference may be given up, but a type has all of the required flags") {
    const auto note = readLesson(chapter, "Choosing a type");
    CHECK(typeFor(memoryWith({eDeviceLocal, eHostVisible | eHostCoherent}), 0b11, cpuReads) == 1);
    CHECK(typeFor(memoryWith({eHostVisible | eHostCoherent}), 0b1, gpuOnly) == 0);
    CHECK(typeFor(graphicsCard(), 0b1111, {.required = eDeviceLocal | eHostVisible}) == 3);
    CHECK(typeFor(graphicsCard(), 0b1111, {.required = eDeviceLocal | eHostCached}) == -1);
}

TEST_CASE("a range is rounded outward to whole atoms, but not past the allocation") {
    const auto note = readLesson(chapter, "Flush and invalidate");
    CHECK(textOf(roundToAtoms({.offset = 100, .size = 50}, 64, 300)) == "offset 64, size 128");
    CHECK(textOf(roundToAtoms({.offset = 64, .size = 64}, 64, 300)) == "offset 64, size 64");
    CHECK(textOf(roundToAtoms({.offset = 290, .size = 5}, 64, 300)) == "offset 256, size 44");
}

TEST_CASE("any range becomes the smallest valid one that covers it") {
    const auto note = readLesson(chapter, "Flush and invalidate");
    std::mt19937 random{10};
    for (int trial = 0; trial < 1000; ++trial) {
        const vk::DeviceSize atom = vk::DeviceSize{1} << (random() % 9);
        const vk::DeviceSize allocation = 1 + random() % 2000;
        const vk::DeviceSize begin = random() % allocation;
        const vk::DeviceSize end = begin + 1 + random() % (allocation - begin);
        const ByteRange rounded = roundToAtoms({.offset = begin, .size = end - begin}, atom, allocation);
        const vk::DeviceSize roundedEnd = rounded.offset + rounded.size;
        CAPTURE(atom, allocation, begin, end, rounded.offset, roundedEnd);
        REQUIRE(rounded.offset == begin - begin % atom);
        REQUIRE((roundedEnd % atom == 0 || roundedEnd == allocation));
        REQUIRE(roundedEnd >= end);
        REQUIRE(roundedEnd < end + atom);
        REQUIRE(roundedEnd <= allocation);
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

TEST_CASE("any number of bytes comes back as it was sent, through memory that is not coherent") {
    const auto note = readLesson(chapter, "Reading back");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        pretendMemoryLacks(gpu, VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
        for (const std::size_t size : {1u, 255u, 65537u}) {
            CAPTURE(size);
            const std::vector<std::byte> bytes = randomBytes(size);
            const Buffer buffer = uploadBuffer(gpu, bytes, vk::BufferUsageFlagBits::eTransferSrc, copyRead);
            CHECK(buffer.memory.mapped().empty());
            CHECK(std::ranges::equal(downloadBuffer(gpu, buffer, {}), bytes));
        }
    });
    const Trace untilFirstRead = trace.before(trace.first("vkInvalidateMappedMemoryRanges"));
    CHECK(untilFirstRead.inOrder({"vkFlushMappedMemoryRanges", "vkQueueSubmit2", "vkWaitForFences",
                                  "vkQueueSubmit2", "vkWaitForFences"}));
}

TEST_CASE("an upload is a copy from a staging buffer, and then a barrier for the next use") {
    const auto note = readLesson(chapter, "Staging");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        const BufferUse asIndices{
            .stages = vk::PipelineStageFlagBits2::eIndexInput,
            .access = vk::AccessFlagBits2::eIndexRead,
        };
        uploadBuffer(gpu, randomBytes(36), vk::BufferUsageFlagBits::eIndexBuffer, asIndices);
    });
    const Call copy = trace.first("vkCmdCopyBuffer");
    const Call stagingBind = trace.with("buffer", copy["srcBuffer"]).first("vkBindBufferMemory");
    CHECK(trace.first("vkMapMemory")["memory"] == stagingBind["memory"]);
    CHECK(trace.with("buffer", copy["dstBuffer"]).first("vkCreateBuffer")["usage"].texts() ==
          Names{"VK_BUFFER_USAGE_TRANSFER_DST_BIT", "VK_BUFFER_USAGE_INDEX_BUFFER_BIT"});

    const Value barrier = trace.after(copy).first("vkCmdPipelineBarrier2")["bufferMemoryBarriers"][0];
    CHECK(barrier["buffer"] == copy["dstBuffer"]);
    CHECK(barrier["srcStageMask"].texts() == Names{"VK_PIPELINE_STAGE_2_COPY_BIT"});
    CHECK(barrier["srcAccessMask"].texts() == Names{"VK_ACCESS_2_TRANSFER_WRITE_BIT"});
    CHECK(barrier["dstStageMask"].texts() == Names{"VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT"});
    CHECK(barrier["dstAccessMask"].texts() == Names{"VK_ACCESS_2_INDEX_READ_BIT"});
}

TEST_CASE("a download waits for the last write, and ends with a barrier to the host") {
    const auto note = readLesson(chapter, "Reading back");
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

TEST_CASE("the C twin draws the same ripples, and gets the same sentence back") {
    const auto note = readLesson(chapter, "Staging");
    checkTwinDrawsTheSame(chapter);
    const Run twin = runTwin(chapter, {"--frames", "1", "--size", "8x8"});
    CHECK_THAT(twin.outcome.out, containsText("\"These bytes have been to the GPU.\""));
}

} // namespace
} // namespace steps::test
