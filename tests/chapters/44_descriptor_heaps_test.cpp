#include "14_graphics_pipeline/rendering.hpp"
#include "31_descriptor_strategies/kept_sets.hpp"
#include "44_descriptor_heaps/heap_tower.hpp"
#include "common/error.hpp"
#include "heap_gpu.hpp"
#include "offscreen.hpp"
#include "tower_scene.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

constexpr const char* chapter = "44_descriptor_heaps";

/// Each is legal: a descriptor's alignment is no larger than its size.
std::vector<HeapLimits> variedLimits() {
    const auto limits = [](vk::DeviceSize bufferSize, vk::DeviceSize bufferAlignment,
                           vk::DeviceSize imageSize, vk::DeviceSize imageAlignment, vk::DeviceSize reserved) {
        return HeapLimits{.samplerHeapAlignment = 32,
                          .resourceHeapAlignment = 64 * bufferSize,
                          .maxSamplerHeapSize = 1 << 17,
                          .maxResourceHeapSize = 1 << 25,
                          .minSamplerHeapReservedRange = 512,
                          .minSamplerHeapReservedRangeWithEmbedded = 16384,
                          .minResourceHeapReservedRange = reserved,
                          .samplerDescriptorSize = 16,
                          .imageDescriptorSize = imageSize,
                          .bufferDescriptorSize = bufferSize,
                          .samplerDescriptorAlignment = 8,
                          .imageDescriptorAlignment = imageAlignment,
                          .bufferDescriptorAlignment = bufferAlignment};
    };
    return {limits(16, 4, 64, 4, 0), limits(16, 8, 32, 32, 1000), limits(128, 128, 32, 16, 4100),
            limits(8, 8, 64, 64, 65536)};
}

Verdict isMultiple(const std::string& what, vk::DeviceSize value, vk::DeviceSize of) {
    return compared(value % of == 0, what, fmt::format("a multiple of {}", of), std::to_string(value));
}

void checkResourceLayout(const HeapLimits& limits, std::uint32_t buffers, std::uint32_t images) {
    INFO(fmt::format(
        "For {} buffer descriptor(s) of {} bytes, aligned to {}, and {} image descriptor(s) of {} "
        "bytes, aligned to {}:",
        buffers, limits.bufferDescriptorSize, limits.bufferDescriptorAlignment, images,
        limits.imageDescriptorSize, limits.imageDescriptorAlignment));
    const HeapLayout layout = layOutResourceHeap(limits, buffers, images);
    require(isAtLeast("the heap's alignment", layout.alignment, limits.resourceHeapAlignment));
    require(isMultiple("the heap's alignment", layout.alignment, limits.resourceHeapAlignment));
    require(
        isAtLeast("the reserved range's size", layout.reserved.size, limits.minResourceHeapReservedRange));
    require(
        isMultiple("the reserved range's offset", layout.reserved.offset, limits.bufferDescriptorAlignment));
    require(
        isMultiple("the reserved range's offset", layout.reserved.offset, limits.imageDescriptorAlignment));

    std::vector<std::pair<std::string, ByteRange>> parts{{"the reserved range", layout.reserved}};
    const auto add = [&](const std::string& kind, DescriptorArray array, std::uint32_t count,
                         vk::DeviceSize size, vk::DeviceSize alignment) {
        for (std::uint32_t index = 0; index < count; ++index) {
            const std::string name = fmt::format("{} descriptor {}", kind, index);
            require(isAtLeast("the stride of the " + kind + " descriptors", array.stride, size));
            require(isMultiple("the offset of " + name, array[index].offset, alignment));
            parts.emplace_back(name, array[index]);
        }
    };
    add("buffer", layout.buffers, buffers, limits.bufferDescriptorSize, limits.bufferDescriptorAlignment);
    add("image", layout.images, images, limits.imageDescriptorSize, limits.imageDescriptorAlignment);
    vk::DeviceSize needed = 0;
    for (const auto& [name, part] : parts) {
        needed += part.size;
        require(isAtMost("the end of " + name + ", in a heap of that size", part.offset + part.size,
                         layout.size));
        const auto other = std::ranges::find_if(parts, [name = name, part = part](const auto& entry) {
            return entry.first != name &&
                   std::max(entry.second.offset, part.offset) <
                       std::min(entry.second.offset + entry.second.size, part.offset + part.size);
        });
        require(other == parts.end(),
                other == parts.end() ? "" : "In the heap, " + name + " overlaps " + other->first + '.');
    }
    prefer(layout.size <= needed + 512,
           "The heap is much larger than its descriptors and its reserved range.");
}

TEST_CASE("a resource heap keeps to every size and alignment", "[layOutResourceHeap]") {
    const auto note = readLesson(chapter, "Laying out a heap");
    for (const HeapLimits& limits : variedLimits()) {
        for (const auto& [buffers, images] : {std::pair{3u, 5u}, {1u, 1u}, {2u, 40u}, {0u, 3u}, {5u, 0u}}) {
            checkResourceLayout(limits, buffers, images);
        }
    }
    const HeapLimits limits = variedLimits().back();
    expect(throwsOn<Unsupported>("64 MiB of descriptors, where maxResourceHeapSize is 32 MiB",
                                 [&] { return layOutResourceHeap(limits, 0, 1 << 20); }));
    expect(isAtLeast("the size for 16 MiB of descriptors, where maxResourceHeapSize is 32 MiB",
                     layOutResourceHeap(limits, 0, 1 << 18).size, 1 << 24));
}

TEST_CASE("a sampler heap has its samplers and then its reserved range") {
    const auto note = readLesson(chapter, "Laying out a heap");
    const HeapLayout layout = layOutSamplerHeap(variedLimits()[0], 3);
    CHECK(layout.samplers[2].offset == 32);
    CHECK(layout.reserved.offset == 48);
    CHECK(layout.reserved.size == 512);
    CHECK(layout.size == 560);
    CHECK(layout.alignment == 32);
    CHECK_THROWS_AS(layOutSamplerHeap(variedLimits()[0], 8192), Unsupported);
}

TEST_CASE("a pushed index selects a group of descriptors", "[mapToPushedIndex]") {
    const auto note = readLesson(chapter, "An index from the push data");
    for (const std::uint32_t group : {1u, 16u}) {
        INFO("For set 3, an array at 320 with a stride of 32, a pushOffset of 12, and groups of " << group
                                                                                                  << ':');
        const Mapping mapping = mapToPushedIndex(3, {.offset = 320, .stride = 32}, 12, group);
        expect(isEqual("descriptorSet", mapping.descriptorSet, 3));
        expect(isEqual("firstBinding", mapping.firstBinding, 0));
        expect(isEqual("bindingCount", mapping.bindingCount, 1));
        using enum vk::SpirvResourceTypeFlagBitsEXT;
        expect(includes("resourceMask", mapping.resourceMask, eSampler | eSampledImage | eUniformBuffer));
        require(isEqual("source", mapping.source, vk::DescriptorMappingSourceEXT::eHeapWithPushIndex));
        const vk::DescriptorMappingSourcePushIndexEXT& source = mapping.sourceData.pushIndex;
        expect(isEqual("pushOffset", source.pushOffset, 12));
        for (const auto& [pushed, element] : {std::pair{0u, 0u}, {2u, 0u}, {2u, 5u}}) {
            expect(isEqual(fmt::format("the offset of element {}, for a pushed index of {}", element, pushed),
                           source.heapOffset + pushed * source.heapIndexStride +
                               element * source.heapArrayStride,
                           320 + 32 * (pushed * group + element)));
        }
    }
}

TEST_CASE("a heap is an aligned range of its buffer", "[createHeap]") {
    const auto note = readLesson(chapter, "The heap's buffer");
    withHeaps([](const Gpu& gpu) {
        // They all stay alive, so that their buffers get different addresses.
        std::vector<DescriptorHeap> heaps;
        for (const vk::DeviceSize alignment : {65536, 4, 65536, 4096, 65536, 65536}) {
            INFO("For a heap of 1000 bytes, aligned to " << alignment << ':');
            const DescriptorHeap& heap = heaps.emplace_back(createHeap(
                gpu, {.size = 1000, .alignment = alignment}, vk::BufferUsageFlagBits::eTransferDst));
            require(isEqual("the size in the heap's layout", heap.layout.size, 1000));
            require(isMultiple("the heap's address", heap.address, alignment));
            require(isEqual("`start`, the distance from the buffer's address to the heap's", heap.start,
                            heap.address - addressOf(gpu, heap.buffer)));
            require(isAtMost("the heap's end in its buffer", heap.start + 1000, heap.buffer.size));
            require(isAtLeast("the mapped bytes", heap.buffer.memory.mapped().size(), heap.start + 1000));
        }
        const Value usage = traceSoFar().last("vkCreateBuffer")["usage"];
        expect(includes("the buffer's usage", usage, "VK_BUFFER_USAGE_DESCRIPTOR_HEAP_BIT_EXT"));
        expect(includes("the buffer's usage, with that as `moreUsage`", usage,
                        "VK_BUFFER_USAGE_TRANSFER_DST_BIT"));
    });
}

/// A resource heap that needs none of the exercise, and that starts well inside its buffer.
DescriptorHeap heapByHand(const Gpu& gpu) {
    const HeapLimits limits = queryHeapLimits(gpu);
    const HeapLayout layout{.images = {.offset = 128, .stride = 64},
                            .reserved = {1024, limits.minResourceHeapReservedRange + 128},
                            .size = 2048 + limits.minResourceHeapReservedRange};
    constexpr vk::DeviceSize anyAlignment = 65536;
    Buffer buffer =
        createMappedBuffer(gpu, layout.size + anyAlignment, vk::BufferUsageFlagBits::eDescriptorHeapEXT);
    const vk::DeviceAddress first = addressOf(gpu, buffer);
    const vk::DeviceAddress address = alignUp(first + 1, anyAlignment);
    return {.layout = layout, .buffer = std::move(buffer), .start = address - first, .address = address};
}

TEST_CASE("an image's descriptor goes into its own element, and nowhere else", "[writeImageDescriptor]") {
    const auto note = readLesson(chapter, "Writing descriptors");
    withHeaps([](const Gpu& gpu) {
        const Image image = createImage(gpu, {.format = vk::Format::eR8G8B8A8Unorm,
                                              .extent = {4, 2},
                                              .usage = vk::ImageUsageFlagBits::eSampled});
        const DescriptorHeap heap = heapByHand(gpu);
        const std::span<std::byte> bytes = heap.buffer.memory.mapped();
        std::ranges::fill(bytes, std::byte{0x5A});
        writeImageDescriptor(gpu, heap, 3, image);

        const Value written = traceSoFar().last("vkWriteResourceDescriptorsEXT")["resources"][0];
        require(isEqual("the descriptor's type", written["type"], "VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE"));
        const Value contents = written["data"]["image"];
        expect(isEqual("the layout", contents["layout"], "VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL"));
        expect(isEqual("the view's type", contents["view"]["viewType"], "VK_IMAGE_VIEW_TYPE_2D"));
        expect(isEqual("the view's format, which is the image's", contents["view"]["format"],
                       "VK_FORMAT_R8G8B8A8_UNORM"));

        const auto changedIn = [](std::span<const std::byte> part) {
            return std::ranges::count_if(part, [](std::byte value) { return value != std::byte{0x5A}; });
        };
        const auto inside = changedIn(bytes.subspan(heap.start + 128 + 192, 64));
        expect(inside > 0,
               "Element 3 of the heap's images was not written. Does it count from the heap's `start`?");
        expect(
            isEqual("the number of bytes that changed outside that element", changedIn(bytes) - inside, 0));
    });
}

TEST_CASE("both heaps are bound, each with its reserved range", "[bindHeaps]") {
    const auto note = readLesson(chapter, "Binding the heaps");
    withHeaps([](const Gpu& gpu) {
        const DescriptorHeap resources = heapByHand(gpu);
        DescriptorHeap samplers = heapByHand(gpu);
        samplers.layout = layOutSamplerHeap(queryHeapLimits(gpu), 2);
        const Commands commands = createCommands(gpu);
        recordOnce(commands.buffer, [&](const auto& buffer) { bindHeaps(buffer, resources, samplers); });
        const auto check = [](const std::string& call, const DescriptorHeap& heap) {
            const Call bind = traceSoFar().last(call);
            expect(isEqual("the address in " + call, bind["heapRange"]["address"].integer(), heap.address));
            expect(isEqual("the size in " + call, bind["heapRange"]["size"].integer(), heap.layout.size));
            expect(isEqual("reservedRangeOffset in " + call, bind["reservedRangeOffset"].integer(),
                           heap.layout.reserved.offset));
            expect(isEqual("reservedRangeSize in " + call, bind["reservedRangeSize"].integer(),
                           heap.layout.reserved.size));
        };
        check("vkCmdBindResourceHeapEXT", resources);
        check("vkCmdBindSamplerHeapEXT", samplers);
    });
}

TEST_CASE("the program draws the tower, on GPUs with other descriptors and other memory",
          "[layOutResourceHeap][createHeap][writeImageDescriptor][bindHeaps][mapToPushedIndex]") {
    const auto note = readLesson(chapter, "What goes wrong");
    for (const std::string profile : {"plain", "discrete", "mobile"}) {
        INFO("With --simulate " << profile << ':');
        expect(showsTower(draw(chapter, {"--size", "80x60", "--simulate", profile}).picture()));
    }
}

TEST_CASE("each strategy gives the very pixels of chapter 31") {
    const auto note = readLesson(chapter, "Mapping existing shaders");
    withHeaps([](const Gpu& gpu) {
        constexpr vk::Extent2D extent{160, 120};
        const OrbitCamera camera{.target = {0, 1.8f, 0}, .yaw = -28, .pitch = 26, .distance = 14.5f};
        Tower tower{gpu, offscreenFormat, 1, 96};
        const KeptSets sets{gpu, tower};
        tower.resize(extent);
        const Picture withSets = drawOffscreen(gpu, extent, colorTarget, [&](const Frame& frame) {
            tower.begin(frame, camera);
            sets.draw(frame, 96);
            frame.commands.endRendering();
        });
        CHECK(showsTower(withSets));

        HeapTower heaps{gpu, offscreenFormat, 1, 96};
        heaps.resize(extent);
        for (const HeapStrategy strategy :
             {HeapStrategy::index, HeapStrategy::array, HeapStrategy::bindless}) {
            const Picture withHeaps = drawOffscreen(gpu, extent, colorTarget, [&](const Frame& frame) {
                heaps.begin(frame, camera);
                heaps.drawBlocks(frame, strategy, 96);
                frame.commands.endRendering();
            });
            CHECK(matchesPicture(withHeaps, withSets, "44_same", {.channel = 0}));
        }
    });
}

TEST_CASE("a frame binds two heaps and pushes data, with no set, layout or sampler object") {
    const auto note = readLesson(chapter, "Comparing with chapter 31");
    const Run run = draw(chapter, {"--size", "160x120", "--time"});
    CHECK(matchesStored(run, "31_descriptor_strategies"));
    CHECK(frameIsSteady(run));
    CHECK(run.trace.count("vkCreateDescriptor*|vkCreatePipelineLayout|vkCreateSampler|vkCmdBindDescriptor*|"
                          "vkCmdPushConstants*") == 0);
    const std::vector<Trace> frames = run.trace.frames();
    for (std::size_t turn = 0; turn < 3; ++turn) {
        const Trace& frame = frames.at(turn);
        CHECK(frame.count("vkCmdBindResourceHeapEXT") == 1);
        CHECK(frame.count("vkCmdBindSamplerHeapEXT") == 1);
        // The floor has one of each.
        const std::size_t pushes = frame.count("vkCmdPushDataEXT") - 1;
        const std::size_t draws = frame.count("vkCmdDrawIndexed") - 1;
        CHECK(pushes == (turn < 2 ? 96 : 0));
        CHECK(draws == (turn < 2 ? 96 : 1));
        CHECK_THAT(run.outcome.out,
                   containsText(fmt::format("{:8} {:7} {:7} ", heapStrategyNames.at(turn), pushes, draws)));
    }
    CHECK_THAT(run.outcome.out, containsText("ns to record a block") && containsText("ms a frame"));
    INFO("Frames in flight must not share a view.");
    const auto pushed = [&](std::size_t turn) {
        return frames[turn].first("vkCmdPushDataEXT")["data"]["address"];
    };
    CHECK(pushed(0) != pushed(1));
    CHECK(pushed(0) == pushed(2));
}

TEST_CASE("no command buffer outlives the heaps that it has bound") {
    const auto note = readLesson(chapter, "Laying out a heap");
    const Trace ending = draw(chapter, {"--size", "40x30"}).trace.all("vkDestroyCommandPool|vkDestroyBuffer");
    CHECK(ending[ending.size() - 1].name == "vkDestroyBuffer");
}

TEST_CASE("a strategy can be chosen by its name") {
    const Run run = draw(chapter, {"--size", "40x30", "--strategy", "array", "--blocks", "5"});
    CHECK(run.outcome.out.ends_with("draws\narray          5       5\n"));
}

TEST_CASE("a GPU without descriptor heaps is refused by name, and so is a tower of no blocks") {
    const MadeUpGpu lacking{"without_extensions = ['VK_EXT_descriptor_heap']"};
    const Run run = runChapter(chapter, {"--frames", "1", "--simulate", lacking.file()});
    CHECK(run.exitedWith(77));
    CHECK_THAT(run.outcome.err, containsText("VK_EXT_descriptor_heap"));
    CHECK(runChapter(chapter, {"--blocks", GENERATE("0", "20001")}).exitedWith(2));
}

} // namespace
} // namespace steps::test
