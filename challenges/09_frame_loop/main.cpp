#include "06_swapchain/pixel.hpp"
#include "08_synchronization/spiral.hpp"
#include "challenge/eyedropper.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <algorithm>

using namespace steps;

namespace {

/// How far the eyedropper moves in each frame.
constexpr std::uint32_t stride = 4;
/// updateBuffer takes at most 65,536 bytes.
constexpr std::uint32_t longestStrip = 16384;

/// Shows the row of pixels in the lowest eighth of the frame.
void recordStrip(const Frame& frame, vk::Buffer buffer, const std::vector<std::uint32_t>& row) {
    // Each of the two transfers below comes after other transfers that use its buffer or its image.
    const vk::MemoryBarrier2 transferThenTransfer{
        .srcStageMask = vk::PipelineStageFlagBits2::eAllTransfer,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eAllTransfer,
        .dstAccessMask = vk::AccessFlagBits2::eTransferRead | vk::AccessFlagBits2::eTransferWrite,
    };
    recordBarrier(frame.commands, transferThenTransfer);
    frame.commands.updateBuffer<std::uint32_t>(buffer, 0, row);
    recordBarrier(frame.commands, transferThenTransfer);
    for (std::uint32_t y = frame.extent.height * 7 / 8; y < frame.extent.height; ++y) {
        const vk::BufferImageCopy region{
            .imageSubresource = {.aspectMask = vk::ImageAspectFlagBits::eColor, .layerCount = 1},
            .imageOffset = {.y = static_cast<std::int32_t>(y)},
            .imageExtent = {.width = static_cast<std::uint32_t>(row.size()), .height = 1, .depth = 1},
        };
        frame.commands.copyBufferToImage(buffer, frame.image, Spiral::targetUse.layout, region);
    }
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const FrameLoopSettings settings{
        .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferSrc | vk::ImageUsageFlagBits::eTransferDst},
        .use = Spiral::targetUse,
        .frameLimit = options.frames,
    };
    FrameLoop loop{gpu, window, settings};
    const Spiral spiral{gpu.device, loop.format()};
    Eyedropper eyedropper{gpu, loop.framesInFlight()};
    const BorrowedBuffer stripBuffer{gpu.device, sizeof(std::uint32_t) * longestStrip};
    std::vector<std::uint32_t> strip;
    std::size_t answers = 0;

    const auto resize = [&](vk::Extent2D extent) {
        // These were taken at the old size, so they have no place in the new strip.
        answers += eyedropper.collectAll().size();
        strip.assign(std::min(extent.width, longestStrip), packPixel({}, loop.format()));
    };
    const auto draw = [&](const Frame& frame) {
        if (const std::optional<Sample> sample = eyedropper.collect(frame)) {
            ++answers;
            const auto left = static_cast<std::size_t>(sample->point.x);
            for (std::size_t x = left; x < std::min(left + stride, strip.size()); ++x) {
                strip[x] = sample->pixel;
            }
        }
        spiral.record(frame.commands, frame.image, frame.extent, frame.seconds);
        const std::uint64_t x = (strip.size() / 2 + stride * loop.framesPresented()) % strip.size();
        eyedropper.request(frame, {.x = static_cast<std::int32_t>(x),
                                   .y = static_cast<std::int32_t>(frame.extent.height / 2)});
        recordStrip(frame, *stripBuffer.handle, strip);
    };
    loop.run({.resize = resize, .draw = draw});
    fmt::print("{} pixels were read back\n", answers + eyedropper.collectAll().size());
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Reads pixels of the spiral back, and shows them in a strip."}.run(argc, argv,
                                                                                                 run);
}
