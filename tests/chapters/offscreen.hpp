// For tests that draw one frame with a component directly, from chapter 11 on.
#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "11_images/transfer.hpp"
#include "common/png.hpp"

#include <cstring>

namespace steps::test {

/// Red comes first, unlike in the headless swapchain, so code that assumes a byte order fails on one of them.
constexpr vk::Format offscreenFormat = vk::Format::eR8G8B8A8Srgb;

/// Gives `draw` a frame whose image is ready for `use`, waits for the GPU, and returns what was drawn.
inline Picture drawOffscreen(const Gpu& gpu, vk::Extent2D extent, const ImageUse& use,
                             const std::function<void(const Frame&)>& draw) {
    using enum vk::ImageUsageFlagBits;
    const Image image = createImage(gpu, {.format = offscreenFormat,
                                          .extent = extent,
                                          .usage = eColorAttachment | eTransferDst | eTransferSrc});
    const vk::raii::ImageView view = createView(gpu, image);
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordAcquireBarrier(commands, *image.handle, use);
        draw({.commands = commands, .image = *image.handle, .view = *view, .extent = extent});
    });
    const std::vector<std::byte> bytes = downloadLayer(gpu, image, 0, use);
    Picture picture{.width = extent.width, .height = extent.height};
    picture.bytes.resize(bytes.size());
    std::memcpy(picture.bytes.data(), bytes.data(), bytes.size());
    return picture;
}

} // namespace steps::test
