#include "06_swapchain/pixel.hpp"
#include "09_frame_loop/frame_loop.hpp"
#include "10_buffers/buffer.hpp"
#include "28_events/timeline.hpp"
#include "challenge/deletion_queue.hpp"
#include "common/program.hpp"

#include <algorithm>
#include <cmath>

using namespace steps;

namespace {

constexpr std::uint32_t barCount = 16;
constexpr ImageUse copyTarget{
    .stages = vk::PipelineStageFlagBits2::eCopy,
    .access = vk::AccessFlagBits2::eTransferWrite,
    .layout = vk::ImageLayout::eTransferDstOptimal,
};

/// One bar, and the dark above it.
std::vector<std::uint32_t> paintBar(std::uint32_t bar, vk::Extent2D size, double seconds, vk::Format format) {
    const auto top =
        static_cast<std::size_t>(size.height * (0.5 + 0.35 * std::sin(0.5 * bar - 3 * seconds + 1)));
    std::vector<std::uint32_t> pixels(top * size.width, packPixel(night, format));
    pixels.resize(std::size_t{size.width} * size.height, packPixel(rainbow(1.0 * bar / barCount), format));
    return pixels;
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window, {.required = {timelineSemaphores}}};
    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
                    .use = copyTarget,
                    .frameLimit = options.frames}};
    DeletionQueue deletions{gpu, /*budget=*/32'000'000};

    const auto draw = [&](const Frame& frame) {
        deletions.signal(); // The last frame has been submitted by now.
        for (std::uint32_t bar = 0; bar < barCount; ++bar) {
            const std::uint32_t left = bar * frame.extent.width / barCount;
            const vk::Extent2D size{(bar + 1) * frame.extent.width / barCount - left, frame.extent.height};
            if (size.width == 0) {
                continue;
            }
            const std::vector<std::uint32_t> pixels = paintBar(bar, size, frame.seconds, loop.format());
            const auto buffer =
                std::make_shared<Buffer>(createStagingBuffer(gpu, std::as_bytes(std::span{pixels})));
            const vk::BufferImageCopy region{
                .imageSubresource = {.aspectMask = vk::ImageAspectFlagBits::eColor, .layerCount = 1},
                .imageOffset = {.x = static_cast<std::int32_t>(left)},
                .imageExtent = {.width = size.width, .height = size.height, .depth = 1},
            };
            frame.commands.copyBufferToImage(*buffer->handle, frame.image, copyTarget.layout, region);
            deletions.retire(buffer, buffer->size);
        }
        deletions.collect();
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws bars from buffers that live for one frame."}.run(argc, argv, run);
}
