#include "07_commands/commands.hpp"
#include "10_buffers/buffer.hpp"
#include "11_images/image.hpp"
#include "33_allocators/allocator.hpp"
#include "33_allocators/budget.hpp"
#include "33_allocators/warehouse.hpp"
#include "drawing.hpp"
#include "with_gpu.hpp"

#include <cstring>

namespace steps::test {
namespace {

constexpr const char* chapter = "33_allocators";
constexpr vk::DeviceSize mebibyte = 1 << 20;

struct Taken {
    vk::DeviceSize offset;
    vk::DeviceSize size;
    Tiling tiling;
};

/// The specification's rules, on one pair.
bool clash(const Taken& a, const Taken& b, vk::DeviceSize page) {
    const vk::DeviceSize unit = a.tiling == b.tiling ? 1 : page;
    return a.offset / unit <= (b.offset + b.size - 1) / unit &&
           b.offset / unit <= (a.offset + a.size - 1) / unit;
}

TEST_CASE("ranges are aligned, apart and refused only when there is no room, and all merge again") {
    const auto note = readLesson(chapter, "Sharing out a block");
    const unsigned seed = GENERATE(range(0u, 24u));
    INFO("With the seed " << seed);
    std::minstd_rand random{seed + 1};
    const vk::DeviceSize page = vk::DeviceSize{1} << (seed % 8);
    const vk::DeviceSize total = 1000 + seed;
    RangeAllocator ranges{total, page};
    std::vector<Taken> taken;
    const auto fits = [&](const Taken& wanted) {
        return wanted.offset + wanted.size <= total &&
               std::ranges::none_of(taken, [&](const Taken& other) { return clash(wanted, other, page); });
    };
    for (int step = 0; step < 300; ++step) {
        if (!taken.empty() && random() % 5 < 2) {
            std::swap(taken[random() % taken.size()], taken.back());
            ranges.free(taken.back().offset);
            taken.pop_back();
            continue;
        }
        const vk::DeviceSize alignment = vk::DeviceSize{1} << (random() % 6);
        Taken wanted{0, 1 + random() % 90, random() % 2 == 0 ? Tiling::linear : Tiling::optimal};
        if (const auto offset = ranges.allocate(wanted.size, alignment, wanted.tiling)) {
            wanted.offset = *offset;
            INFO("A range overlaps another, shares a page with the other tiling, or is not aligned.");
            REQUIRE((fits(wanted) && wanted.offset % alignment == 0));
            taken.push_back(wanted);
        } else {
            while (wanted.offset < total && !fits(wanted)) {
                wanted.offset += alignment;
            }
            INFO("A range was refused, though there is room for it. Are neighboring gaps merged?");
            REQUIRE(wanted.offset >= total);
        }
    }
    for (const Taken& each : taken) {
        ranges.free(each.offset);
    }
    CHECK((ranges.isEmpty() && ranges.gapCount() == 1));
    CHECK(ranges.allocate(total, 1, Tiling::optimal) == 0u);
}

TEST_CASE("the smallest gap that will do is taken") {
    const auto note = readLesson(chapter, "Sharing out a block");
    RangeAllocator ranges{100, 1};
    for (const vk::DeviceSize size : {30, 10, 20, 10}) {
        ranges.allocate(size, 1, Tiling::linear);
    }
    ranges.free(0);
    ranges.free(40);
    CHECK(ranges.allocate(15, 1, Tiling::linear) == 40u);
}

TEST_CASE("a block shrinks to fit the budget") {
    const auto note = readLesson(chapter, "Budgets");
    CHECK(chooseBlockSize(5, 64, {.budget = 1000, .usage = 0}) == 64u);
    CHECK(chooseBlockSize(5, 64, {.budget = 1000, .usage = 980}) == 16u);
    CHECK(chooseBlockSize(18, 64, {.budget = 1000, .usage = 980}) == 18u);
    CHECK(!chooseBlockSize(21, 64, {.budget = 1000, .usage = 980}));
    CHECK(!chooseBlockSize(1, 64, {.budget = 1000, .usage = 1200}));

    const MadeUpGpu small{
        "[memory]\nheaps = [{ mebibytes = 64, device_local = true }]\n"
        "types = [{ heap = 0, flags = ['DEVICE_LOCAL', 'HOST_VISIBLE', 'HOST_COHERENT'] }]"};
    const Run full =
        runChapter(chapter, {"--frames", "1", "--resources", "3000", "--simulate", small.file()});
    CHECK(full.exitedWith(1));
    CHECK_THAT(full.outcome.err, containsText("at its budget"));
}

TEST_CASE("thousands of resources fit where an allocation for each does not") {
    const auto note = readLesson(chapter, "Why not one each");
    const MadeUpGpu few{"[gpu.limits]\nmaxMemoryAllocationCount = 300"};
    const Run own = draw(chapter, {"--simulate", few.file()});
    CHECK(own.trace.count("vkBindBufferMemory|vkBindImageMemory") >= 400);
    CHECK(own.trace.count("vkAllocateMemory") < 10);
    const Run each = runChapter(chapter, {"--frames", "1", "--allocator", "each", "--simulate", few.file()});
    CHECK(each.exitedWith(1));
    CHECK_THAT(each.outcome.err, containsText("allows only 300 allocations"));
}

TEST_CASE("the map has each kind in the share that was bound") {
    const Run run = draw(chapter, {"--size", "600x30", "--allocator", "each", "--resources", "40"});
    // Each resource has memory of its own, so the trace's allocations that are still there make up the map.
    std::array<double, 2> bytes{};
    const Trace living = run.trace.before(run.trace.last("vkQueuePresentKHR"));
    for (const Call& call : living.all("vkAllocateMemory")) {
        if (living.all("vkFreeMemory").with("memory", call["memory"]).empty()) {
            bytes.at(call["VkMemoryDedicatedAllocateInfo"]["image"].isNull() ? 0 : 1) +=
                call["allocationSize"].number();
        }
    }
    double orange = 0;
    for (std::uint32_t at = 0; at < 600 * 30; ++at) {
        const Pixel pixel = pixelAt(run.picture(), at % 600, at / 600);
        orange += pixel.red > pixel.blue ? 1 : 0;
    }
    CHECK(orange / (600 * 30) == Approx(bytes[1] / (bytes[0] + bytes[1])).margin(0.002));
}

TEST_CASE(
    "a resource gets memory of its own where it is large or the driver asks, and empty blocks are freed") {
    const auto note = readLesson(chapter, "Dedicated allocations");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        Allocator allocator{gpu, mebibyte};
        const auto blocksFor = [&](vk::DeviceSize size, bool asked) {
            const vk::raii::Buffer buffer{gpu.device,
                                          {.size = size, .usage = vk::BufferUsageFlagBits::eTransferDst}};
            MemoryRequest request = requestFor(gpu, *buffer, gpuOnly);
            request.wantsDedicated = asked;
            const std::array both{allocator.allocate(request), allocator.allocate(request)};
            return allocator.blockCount();
        };
        CHECK(blocksFor(1024, false) == 1);
        CHECK(blocksFor(1024, true) == 2);
        CHECK(blocksFor(mebibyte / 2 + 1024, false) == 2);
        CHECK(allocator.blockCount() == 0);
    });
    CHECK(!trace.first("vkAllocateMemory").has("VkMemoryDedicatedAllocateInfo"));
    CHECK(trace.last("vkAllocateMemory").has("VkMemoryDedicatedAllocateInfo"));
}

TEST_CASE("the CPU's parts of a block share its one mapping, but no atom") {
    const auto note = readLesson(chapter, "Blocks");
    const Trace trace = withGpu(
        [](const Gpu& gpu, Window&) {
            Allocator allocator{gpu, mebibyte};
            const MemoryRequest request{.requirements = {.size = 4, .alignment = 4, .memoryTypeBits = ~0u},
                                        .needs = cpuWrites};
            const std::array parts{allocator.allocate(request), allocator.allocate(request)};
            CHECK(parts[1]->range.offset == 256);
            CHECK(parts[1]->memory.mapped().size() == mebibyte);
        },
        {{"VKSTEPS_PROFILE", "minimum"}});
    CHECK(trace.count("vkMapMemory") == 1);
}

/// Fills each resource with its own number, and then reads the first four bytes of each.
void checkContentsSurvive(Store (*makeStore)(const Gpu&, vk::DeviceSize), const std::string& profile) {
    const auto body = [&](const Gpu& gpu, Window&) {
        const Store store = makeStore(gpu, 2 * mebibyte);
        Warehouse warehouse{store, 60};
        warehouse.churn(100);
        const std::span<const Stored> all = warehouse.contents();
        using enum vk::PipelineStageFlagBits2;
        const vk::MemoryBarrier2 filled{.srcStageMask = eAllTransfer,
                                        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
                                        .dstStageMask = eAllTransfer,
                                        .dstAccessMask = vk::AccessFlagBits2::eTransferRead};
        const auto bytes =
            readBack(gpu, 4 * all.size(), [&](const vk::raii::CommandBuffer& commands, vk::Buffer to) {
                for (std::uint32_t index = 0; index < all.size(); ++index) {
                    if (all[index].buffer) {
                        commands.fillBuffer(all[index].buffer, 0, VK_WHOLE_SIZE, index);
                        continue;
                    }
                    recordBarrier(commands, vk::ImageMemoryBarrier2{.dstStageMask = eClear,
                                                                    .dstAccessMask = filled.srcAccessMask,
                                                                    .newLayout = vk::ImageLayout::eGeneral,
                                                                    .image = all[index].image,
                                                                    .subresourceRange = layerRange(0)});
                    const vk::ClearColorValue color{
                        std::array{static_cast<float>(index) / 255, 0.0f, 0.0f, 0.0f}};
                    commands.clearColorImage(all[index].image, vk::ImageLayout::eGeneral, color,
                                             layerRange(0));
                }
                recordBarrier(commands, filled);
                for (std::size_t index = 0; index < all.size(); ++index) {
                    if (all[index].buffer) {
                        commands.copyBuffer(all[index].buffer, to,
                                            vk::BufferCopy{.dstOffset = 4 * index, .size = 4});
                    } else {
                        const vk::BufferImageCopy texel{.bufferOffset = 4 * index,
                                                        .imageSubresource = layerToCopy(0),
                                                        .imageExtent = {1, 1, 1}};
                        commands.copyImageToBuffer(all[index].image, vk::ImageLayout::eGeneral, to, texel);
                    }
                }
            });
        for (std::size_t index = 0; index < all.size(); ++index) {
            CHECK(std::to_integer<std::size_t>(bytes.at(4 * index)) == index);
        }
        CHECK(MemoryMap{all}.blocks.size() < 15);
    };
    withGpu(body, {{"VKSTEPS_PROFILE", profile}});
}

TEST_CASE("resources that share blocks keep their contents") {
    const auto note = readLesson(chapter, "Granularity");
    checkContentsSurvive(makeOwnStore, GENERATE("plain", "discrete"));
}

TEST_CASE("VMA does the same", "[.newer]") {
    const auto note = readLesson(chapter, "VMA");
    const Run run = draw(chapter, {"--allocator", "vma", "--simulate", "discrete"});
    CHECK(run.trace.count("vkBind*") >= 400);
    CHECK(run.trace.count("vkAllocateMemory") < 20);
    checkContentsSurvive(makeVmaStore, "plain");
    checkContentsSurvive(makeVmaStore, "discrete");
}

} // namespace
} // namespace steps::test
