#include "06_swapchain/swapchain.hpp"
#include "07_commands/commands.hpp"
#include "challenge/image_tracker.hpp"
#include "early_failures.hpp"
#include "frame_checks.hpp"
#include "support/run.hpp"
#include "with_gpu.hpp"

#include <array>
#include <bit>
#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "08_synchronization";
using Stage = vk::PipelineStageFlagBits2;
using Access = vk::AccessFlagBits2;
using Layout = vk::ImageLayout;

constexpr ImageUse clear{Stage::eClear, Access::eTransferWrite, Layout::eTransferDstOptimal};
constexpr ImageUse copyTo{Stage::eCopy, Access::eTransferWrite, Layout::eTransferDstOptimal};
constexpr ImageUse copyFrom{Stage::eCopy, Access::eTransferRead, Layout::eTransferSrcOptimal};
constexpr ImageUse blitFrom{Stage::eBlit, Access::eTransferRead, Layout::eTransferSrcOptimal};
constexpr ImageUse store{Stage::eComputeShader, Access::eShaderStorageWrite, Layout::eGeneral};
constexpr ImageUse load{Stage::eComputeShader, Access::eShaderStorageRead, Layout::eGeneral};
constexpr ImageUse sample{Stage::eFragmentShader, Access::eShaderSampledRead, Layout::eGeneral};
constexpr ImageUse loadInFragment{Stage::eFragmentShader, Access::eShaderStorageRead, Layout::eGeneral};
constexpr ImageUse copyFromGeneral{Stage::eCopy, Access::eTransferRead, Layout::eGeneral};
constexpr ImageUse blend{Stage::eColorAttachmentOutput,
                         Access::eColorAttachmentRead | Access::eColorAttachmentWrite, Layout::eGeneral};

using Uses = std::vector<ImageUse>;

/// The last few of the uses up to `last`.
std::string listOf(const Uses& uses, std::size_t last) {
    std::string text = "The uses so far end with these:";
    for (std::size_t index = std::max<std::size_t>(last, 6) - 5; index <= last; ++index) {
        const Use use = useOf(uses[index]);
        text.append("\n  use ")
            .append(shown(index))
            .append(": stage ")
            .append(stageNames(use.stages))
            .append(", access ")
            .append(accessNames(use.access))
            .append(", ")
            .append(layoutName(uses[index].layout));
    }
    return text;
}

/// uses[0] is what the tracker was made with. marks[N] stands where use N takes place.
void requireNoHazard(const Trace& trace, const Value& image, const Uses& uses, const Trace& marks) {
    // A later read has to see what this use wrote, or the transition that follows it.
    std::size_t source = 0;
    // The uses since the last change, and that change itself if there are none.
    std::vector<std::size_t> running{0};
    Stages everUsed = useOf(uses[0]).stages;
    for (std::size_t index = 1; index < uses.size(); ++index) {
        INFO(listOf(uses, index));
        const ImageUse& use = uses[index];
        const Trace calls = trace.between(marks[index - 1], marks[index]);
        const auto requireAfter = [&](std::size_t earlier, const Use& second) {
            const std::string first = earlier == 0 ? "the constructor's `before`" : "use " + shown(earlier);
            require(
                isPrevented(trace.between(marks[earlier], marks[index]),
                            {.what = "between " + first + " and use " + shown(index) +
                                     ", and each change of layout in between has to be part of that chain",
                             .resource = image,
                             .first = useOf(uses[earlier]),
                             .second = second}));
        };
        require(changesLayout(calls, {.when = "for use " + shown(index),
                                      .image = image,
                                      .from = layoutName(uses[index - 1].layout),
                                      .to = layoutName(use.layout)}));

        const bool isTransition = use.layout != uses[index - 1].layout;
        const bool isWrite = static_cast<bool>(writesIn(use.access));
        if (isWrite || isTransition) {
            for (const std::size_t earlier : running) {
                requireAfter(earlier, useOf(use));
            }
        }
        if (const vk::AccessFlags2 reads = use.access & ~writesIn(use.access); reads && !isTransition) {
            requireAfter(source, useOf(ImageUse{.stages = use.stages, .access = reads}));
        }
        const auto isSame = [&](std::size_t earlier) {
            return uses[earlier].stages == use.stages && uses[earlier].access == use.access;
        };
        require(isWrite || isTransition || barriersIn(calls).empty() || std::ranges::none_of(running, isSame),
                "A barrier is recorded for the last of them, though the same read has been prepared since "
                "the last write.");

        everUsed |= useOf(use).stages;
        for (const Barrier& barrier : barriersIn(calls)) {
            prefer((singleStages(barrier.source.stages | barrier.destination.stages) & ~everUsed) == 0,
                   "A barrier names stages that never use the image, so the GPU may wait for more than it "
                   "has to.");
        }
        if (isWrite || isTransition) {
            source = isWrite ? index : index - 1;
        }
        if (isWrite || isTransition || writesIn(uses[running[0]].access)) {
            running.clear();
        }
        running.push_back(index);
    }
}

/// Each list starts with the tracker's `before`. Nothing is submitted, so the uses themselves can be left
/// out.
void track(const std::vector<Uses>& lists) {
    withGpuAlone([&](const Gpu& gpu) {
        failEmptyImageBarriers(gpu);
        using enum vk::ImageUsageFlagBits;
        const vk::raii::Image image = gpu.device.createImage(
            {.imageType = vk::ImageType::e2D,
             .format = vk::Format::eR8G8B8A8Unorm,
             .extent = {1, 1, 1},
             .mipLevels = 1,
             .arrayLayers = 1,
             .usage = eTransferSrc | eTransferDst | eSampled | eStorage | eColorAttachment});
        const vk::MemoryRequirements needs = image.getMemoryRequirements();
        const vk::raii::DeviceMemory memory = gpu.device.allocateMemory(
            {.allocationSize = needs.size,
             .memoryTypeIndex = static_cast<std::uint32_t>(std::countr_zero(needs.memoryTypeBits))});
        image.bindMemory(*memory, 0);
        for (const Uses& uses : lists) {
            const Commands commands = createCommands(gpu);
            recordOnce(commands.buffer, [&](const vk::raii::CommandBuffer& buffer) {
                ImageTracker tracker{*image, uses[0]};
                buffer.setLineWidth(1);
                for (const ImageUse& use : std::span{uses}.subspan(1)) {
                    tracker.prepare(buffer, use);
                    buffer.setLineWidth(1);
                }
            });
            const Trace trace = traceSoFar();
            const Trace calls = trace.after(trace.last("vkBeginCommandBuffer"));
            requireNoHazard(calls, trace.first("vkCreateImage")["image"], uses,
                            calls.all("vkCmdSetLineWidth"));
        }
    });
}

TEST_CASE("each use waits for the one before, and gets its layout", "[ImageTracker::prepare]") {
    const auto note = readLesson(chapter, "Layouts");
    track({{{}, clear, copyTo, copyFrom, clear},
           {{.stages = Stage::eClear}, clear, store, store, load, store},
           {copyTo, copyFrom}});
}

TEST_CASE("each new kind of read sees the last write, and the next write waits for all of them",
          "[ImageTracker::prepare]") {
    const auto note = readLesson(chapter, "Barriers");
    track({{{}, store, load, copyFromGeneral, load, store},
           {{}, clear, copyFrom, blitFrom, copyFrom, clear},
           {{}, store, sample, load, loadInFragment, clear},
           {{}, store, load, blend, load, store, load}});
}

TEST_CASE("no order of uses leaves a hazard", "[ImageTracker::prepare]") {
    const auto note = readLesson(chapter, "Hazards");
    const std::array kinds{clear, copyTo, copyFrom,       blitFrom,        store,
                           load,  sample, loadInFragment, copyFromGeneral, blend};
    std::mt19937 random{8};
    Uses uses(100);
    std::generate(uses.begin() + 1, uses.end(), [&] { return kinds.at(random() % kinds.size()); });
    track({uses});
}

TEST_CASE("the program draws its tunnel", "[ImageTracker::prepare]") {
    const auto note = readLesson(chapter, "Chaining a barrier to a semaphore");
    const Run run = runChapter("08_synchronization_challenge",
                               {"--frames", "3", "--size", "72x48", "--simulate", "lagging"});
    require(run.clean());
    const Oracle tunnel = [](std::uint32_t x, std::uint32_t y) {
        const std::uint32_t ring = std::min({x / 3, (71 - x) / 3, y / 2, (47 - y) / 2});
        return wheelPixel(ring / 12.0 + secondsAt(3) / 2);
    };
    expect(matchesOracle(run.picture(), tunnel, "08_tunnel"));
}

} // namespace
} // namespace steps::test
