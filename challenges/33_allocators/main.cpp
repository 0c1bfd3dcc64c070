#include "07_commands/clear.hpp"
#include "08_synchronization/transition.hpp"
#include "09_frame_loop/frame_loop.hpp"
#include "11_images/blit.hpp"
#include "challenge/aliasing.hpp"
#include "common/program.hpp"

#include <cmath>

using namespace steps;

namespace {

constexpr std::uint32_t passCount = 24;
constexpr vk::Format format = vk::Format::eR8G8B8A8Srgb;
constexpr ImageUse written{.stages = vk::PipelineStageFlagBits2::eClear | vk::PipelineStageFlagBits2::eCopy,
                           .access = vk::AccessFlagBits2::eTransferWrite,
                           .layout = vk::ImageLayout::eTransferDstOptimal};
constexpr ImageUse copied{.stages = vk::PipelineStageFlagBits2::eCopy | vk::PipelineStageFlagBits2::eBlit,
                          .access = vk::AccessFlagBits2::eTransferRead,
                          .layout = vk::ImageLayout::eTransferSrcOptimal};

vk::Extent3D sizeOf(std::uint32_t pass) {
    return {.width = 16 * (pass + 1), .height = 12 * (pass + 1), .depth = 1};
}

vk::Offset3D cornerOf(vk::Extent2D extent) {
    return {static_cast<std::int32_t>(extent.width), static_cast<std::int32_t>(extent.height), 1};
}

/// Fills this pass's image with a color, and copies the image of the pass before into it.
void recordPass(const Frame& frame, std::span<const TransientImage> images, std::uint32_t pass) {
    const vk::Image image = *images[pass].handle;
    // Other images have used these bytes. A barrier on this image does not cover their writes, so this one is
    // global.
    recordBarrier(frame.commands, vk::MemoryBarrier2{.srcStageMask = written.stages | copied.stages,
                                                     .srcAccessMask = written.access,
                                                     .dstStageMask = written.stages,
                                                     .dstAccessMask = written.access});
    recordBarrier(frame.commands, transition(image, wholeColorImage, {.stages = written.stages}, written));
    recordClear(frame.commands, image, rainbow(pass / 16.0));
    if (pass > 0) {
        // The copy must not write until the clear has.
        recordBarrier(frame.commands, transition(image, wholeColorImage, written, written));
        const double angle = 0.4 * pass + 2 * frame.seconds;
        const vk::ImageCopy region{
            .srcSubresource = layerToCopy(0),
            .dstSubresource = layerToCopy(0),
            .dstOffset = {.x = static_cast<std::int32_t>(8.5 + 6 * std::cos(angle)),
                          .y = static_cast<std::int32_t>(6.5 + 4 * std::sin(angle))},
            .extent = sizeOf(pass - 1),
        };
        frame.commands.copyImage(*images[pass - 1].handle, copied.layout, image, written.layout, region);
    }
    // The next pass must not read the image until it is written.
    recordBarrier(frame.commands, transition(image, wholeColorImage, written, copied));
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
                    .use = blitTarget,
                    .frameLimit = options.frames}};
    requireBlit(gpu, format, loop.format());

    std::vector<TransientImage> images;
    images.reserve(passCount);
    for (std::uint32_t pass = 0; pass < passCount; ++pass) {
        const vk::ImageCreateInfo info{
            .imageType = vk::ImageType::e2D,
            .format = format,
            .extent = sizeOf(pass),
            .mipLevels = 1,
            .arrayLayers = 1,
            .usage = vk::ImageUsageFlagBits::eTransferSrc | vk::ImageUsageFlagBits::eTransferDst,
        };
        images.push_back({.handle = gpu.device.createImage(info), .lifetime = {pass, pass + 1}});
    }
    const Memory memory = bindAliased(gpu, images);

    const auto draw = [&](const Frame& frame) {
        for (std::uint32_t pass = 0; pass < passCount; ++pass) {
            recordPass(frame, images, pass);
        }
        const vk::Extent3D last = sizeOf(passCount - 1);
        vk::ImageBlit region{.srcSubresource = layerToCopy(0), .dstSubresource = layerToCopy(0)};
        region.srcOffsets[1] = cornerOf({last.width, last.height});
        region.dstOffsets[1] = cornerOf(frame.extent);
        frame.commands.blitImage(*images.back().handle, copied.layout, frame.image, blitTarget.layout, region,
                                 vk::Filter::eNearest);
    };
    loop.run({.draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    return Program{.summary = "Draws a tunnel of 24 images, in the memory of two."}.run(argc, argv, run);
}
