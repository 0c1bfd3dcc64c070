#include "14_graphics_pipeline/rendering.hpp"
#include "challenge/replace.hpp"
#include "heap_gpu.hpp"
#include "offscreen.hpp"
#include "support/barriers.hpp"
#include "tower_scene.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "44_descriptor_heaps";
constexpr vk::Extent2D extent{80, 60};

TEST_CASE("a change takes effect when its commands run, and not before", "[recordImageChange]") {
    const auto note = readLesson(chapter, "Synchronizing a heap");
    withHeaps([](const Gpu& gpu) {
        HeapTower tower{gpu, offscreenFormat, 1, 96, vk::BufferUsageFlagBits::eTransferDst};
        tower.resize(extent);
        const DescriptorHeap& heap = tower.resources();
        const std::span<const std::byte> mapped = heap.buffer.memory.mapped();
        const std::vector<std::byte> before{mapped.begin(), mapped.end()};
        const Picture picture = drawOffscreen(gpu, extent, colorTarget, [&](const Frame& frame) {
            const std::size_t submissions = traceSoFar().count("vkQueueSubmit*");
            for (std::uint32_t index = 1; index < pictureCount; index += 2) {
                recordImageChange(gpu, frame.commands, heap, index, tower.picture(3));
                recordImageChange(gpu, frame.commands, heap, index, tower.picture(index - 1));
            }
            require(std::ranges::equal(mapped, before),
                    "The heap changed before the commands were submitted. A "
                    "frame in flight would see that.");
            require(
                isEqual("the number of submissions", traceSoFar().count("vkQueueSubmit*") - submissions, 0));
            tower.begin(frame, {.target = {0, 1.8f, 0}, .yaw = -28, .pitch = 26, .distance = 14.5f});
            tower.drawBlocks(frame, HeapStrategy::bindless, 96);
            frame.commands.endRendering();
        });
        INFO("Each odd picture was changed twice, the second time to the picture before it.");
        expect(showsTower(picture, 96, [](int block) { return block % 40 / 2 * 2; }));
    });
}

TEST_CASE("the write comes after earlier draws, and before later ones", "[recordImageChange]") {
    const auto note = readLesson(chapter, "Synchronizing a heap");
    withHeaps([](const Gpu& gpu) {
        const Image image = createImage(gpu, {.extent = {1, 1}, .usage = vk::ImageUsageFlagBits::eSampled});
        const DescriptorHeap heap = createHeap(gpu, layOutResourceHeap(queryHeapLimits(gpu), 3, 8),
                                               vk::BufferUsageFlagBits::eTransferDst);
        const Value buffer = traceSoFar().last("vkCreateBuffer")["buffer"];
        const Commands commands = createCommands(gpu);
        recordOnce(commands.buffer, [&](const auto& into) { recordImageChange(gpu, into, heap, 5, image); });

        const Trace trace = traceSoFar();
        const Call write = trace.with("dstBuffer", buffer).last("vkCmdUpdateBuffer|vkCmdCopyBuffer*");
        const bool updates = write.name == "vkCmdUpdateBuffer";
        const ByteRange element = heap.inBuffer(heap.layout.images[5]);
        expect(isEqual("the offset of the write in the heap's buffer",
                       (updates ? write["dstOffset"] : write["regions"][0]["dstOffset"]).integer(),
                       element.offset));
        expect(isAtMost("the size of the write",
                        (updates ? write["dataSize"] : write["regions"][0]["size"]).integer(), element.size));

        const Use written =
            updates ? Use{VK_PIPELINE_STAGE_2_CLEAR_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT} : copyWrite;
        const Use read{VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_ACCESS_2_RESOURCE_HEAP_READ_BIT_EXT};
        const auto hazard = [&](const std::string& what, Use first, Use second) {
            return Hazard{what, buffer, first, second, element.offset, element.size};
        };
        expect(
            isPrevented(trace.before(write), hazard("between earlier draws and the write", read, written)));
        expect(isPrevented(trace.after(write), hazard("between the write and later draws", written, read)));
    });
}

TEST_CASE("the tower begins to turn to gold, on a GPU that lags too", "[recordImageChange]") {
    const auto note = readLesson(chapter, "Synchronizing a heap");
    const Run run = draw("44_descriptor_heaps_challenge", {"--size", "80x60"});
    const Run lagging = draw("44_descriptor_heaps_challenge", {"--size", "80x60", "--simulate", "lagging"});
    expect(matchesPicture(lagging.picture(), run.picture(), "44_lagging", {.channel = 0}));
    expect(!showsTower(run.picture()).passed, "After three frames, no block has changed.");
}

} // namespace
} // namespace steps::test
