#include "07_commands/clear.hpp"
#include "07_commands/commands.hpp"
#include "07_commands/presentation.hpp"
#include "08_synchronization/sync.hpp"
#include "challenge/image_tracker.hpp"
#include "common/clock.hpp"
#include "common/program.hpp"

#include <algorithm>
#include <array>
#include <bit>

using namespace steps;

namespace {

using Stage = vk::PipelineStageFlagBits2;
using Access = vk::AccessFlagBits2;

constexpr ImageUse cleared{.stages = Stage::eClear,
                           .access = Access::eTransferWrite,
                           .layout = vk::ImageLayout::eTransferDstOptimal};
constexpr ImageUse blitFrom{
    .stages = Stage::eBlit, .access = Access::eTransferRead, .layout = vk::ImageLayout::eTransferSrcOptimal};
constexpr ImageUse blitTo{
    .stages = Stage::eBlit, .access = Access::eTransferWrite, .layout = vk::ImageLayout::eTransferDstOptimal};

/// Borrowed from chapter 11, which explains it: an image of one pixel, which a blit stretches over a
/// rectangle.
struct Stamp {
    explicit Stamp(const vk::raii::Device& device) {
        image = device.createImage({
            .imageType = vk::ImageType::e2D,
            .format = vk::Format::eR8G8B8A8Srgb,
            .extent = {.width = 1, .height = 1, .depth = 1},
            .mipLevels = 1,
            .arrayLayers = 1,
            .usage = vk::ImageUsageFlagBits::eTransferSrc | vk::ImageUsageFlagBits::eTransferDst,
        });
        const vk::MemoryRequirements needs = image.getMemoryRequirements();
        const auto firstAllowedType = static_cast<std::uint32_t>(std::countr_zero(needs.memoryTypeBits));
        memory = device.allocateMemory({.allocationSize = needs.size, .memoryTypeIndex = firstAllowedType});
        image.bindMemory(*memory, 0);
    }

    void recordBlit(const vk::raii::CommandBuffer& commands, vk::Image target, vk::Offset2D topLeft,
                    vk::Offset2D bottomRight) const {
        const vk::ImageSubresourceLayers color{.aspectMask = vk::ImageAspectFlagBits::eColor,
                                               .layerCount = 1};
        const vk::ImageBlit region{
            .srcSubresource = color,
            .srcOffsets = std::array{vk::Offset3D{0, 0, 0}, vk::Offset3D{1, 1, 1}},
            .dstSubresource = color,
            .dstOffsets = std::array{vk::Offset3D{topLeft.x, topLeft.y, 0},
                                     vk::Offset3D{bottomRight.x, bottomRight.y, 1}},
        };
        commands.blitImage(*image, blitFrom.layout, target, blitTo.layout, region, vk::Filter::eNearest);
    }

    vk::raii::DeviceMemory memory{nullptr};
    vk::raii::Image image{nullptr};
};

void recordTunnel(const vk::raii::CommandBuffer& commands, const Stamp& stamp, ImageTracker& stampTracker,
                  vk::Image image, vk::Extent2D extent, double seconds) {
    // The frame waits for one semaphore and signals the other at the stage of its blits.
    ImageTracker imageTracker{image, {.stages = blitTo.stages}};
    const auto width = static_cast<std::int32_t>(extent.width);
    const auto height = static_cast<std::int32_t>(extent.height);
    for (std::int32_t ring = 0; ring < 12; ++ring) {
        stampTracker.prepare(commands, cleared);
        recordClear(commands, *stamp.image, rainbow(ring / 12.0 + seconds / 2));
        stampTracker.prepare(commands, blitFrom);
        imageTracker.prepare(commands, blitTo);
        const vk::Offset2D inset{.x = width * ring / 24, .y = height * ring / 24};
        stamp.recordBlit(commands, image, inset, {.x = width - inset.x, .y = height - inset.y});
    }
    imageTracker.prepare(commands, {.stages = blitTo.stages, .layout = vk::ImageLayout::ePresentSrcKHR});
}

/// Chapter 08's loop. It draws until the swapchain is stale or the run is over.
void drawFrames(const Gpu& gpu, Window& window, const Swapchain& swapchain, Clock& clock) {
    const Stamp stamp{gpu.device};
    ImageTracker stampTracker{*stamp.image};
    const Commands commands = createCommands(gpu);
    const vk::raii::Fence finished = createSignaledFence(gpu.device);
    const vk::raii::Semaphore imageReady = gpu.device.createSemaphore({});
    const std::vector<vk::raii::Semaphore> imageDrawn = createSemaphores(gpu.device, swapchain.images.size());
    const IdleGuard idle{gpu.device};

    Fit fit = Fit::good;
    while (window.isOpen() && !clock.finished() && !isStale(swapchain, fit, window.pixelSize())) {
        waitForFence(gpu.device, *finished);
        const Acquired acquired = acquireImage(swapchain, *imageReady, {});
        if (acquired.fit == Fit::outOfDate) {
            return;
        }
        commands.pool.reset();
        recordOnce(commands.buffer, [&](const vk::raii::CommandBuffer& buffer) {
            recordTunnel(buffer, stamp, stampTracker, swapchain.images[acquired.index], swapchain.plan.extent,
                         clock.seconds());
        });
        const FrameSubmission submission{
            .commands = *commands.buffer,
            .stages = blitTo.stages,
            .imageReady = *imageReady,
            .imageDrawn = *imageDrawn[acquired.index],
            .finished = *finished,
        };
        gpu.device.resetFences(*finished);
        submitFrame(gpu.graphicsQueue, submission);
        fit = std::max(acquired.fit, presentImage(gpu, swapchain, acquired.index, submission.imageDrawn));
        if (fit != Fit::outOfDate) {
            clock.tick();
        }
        window.pollEvents();
    }
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    Clock clock{options.frames};
    std::optional<Swapchain> swapchain;
    while (!clock.finished()) {
        swapchain = waitForSwapchain(gpu, window, {.usage = vk::ImageUsageFlagBits::eTransferDst},
                                     std::move(swapchain));
        if (!swapchain) {
            return;
        }
        drawFrames(gpu, window, *swapchain, clock);
    }
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws a tunnel, with barriers that are worked out as it goes."}.run(argc, argv,
                                                                                                   run);
}
