#include "10_buffers/ripples.hpp"

#include "06_swapchain/pixel.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace steps {

Ripples::Ripples(const Gpu& gpu, vk::Format format, std::size_t framesInFlight)
    : gpu_{gpu}, framesInFlight_{framesInFlight} {
    for (std::size_t index = 0; index < palette_.size(); ++index) {
        palette_[index] = packPixel(rainbow(static_cast<double>(index) / 256), format);
    }
}

// [begin resize]
void Ripples::resize(vk::Extent2D extent) {
    const vk::DeviceSize size = vk::DeviceSize{sizeof(std::uint32_t)} * extent.width * extent.height;
    staging_.clear();
    while (staging_.size() < framesInFlight_) {
        staging_.push_back(createBuffer(gpu_, size, vk::BufferUsageFlagBits::eTransferSrc, cpuWrites));
    }
}
// [end resize]

/// The hue follows the product of the distances to the two points. Its contours are Cassini's ovals.
void Ripples::paint(std::span<std::byte> pixels, vk::Extent2D extent, double seconds) const {
    const double unit = std::min(extent.width, extent.height);
    const double pointX = 0.3 * std::cos(0.4 + 0.3 * seconds);
    const double pointY = 0.3 * std::sin(0.4 + 0.3 * seconds);
    std::byte* next = pixels.data();
    for (std::uint32_t row = 0; row < extent.height; ++row) {
        const double y = (row - extent.height / 2.0) / unit;
        for (std::uint32_t column = 0; column < extent.width; ++column) {
            const double x = (column - extent.width / 2.0) / unit;
            const double first = (x - pointX) * (x - pointX) + (y - pointY) * (y - pointY);
            const double second = (x + pointX) * (x + pointX) + (y + pointY) * (y + pointY);
            const auto hue = static_cast<std::uint64_t>(2048 * std::sqrt(std::sqrt(first * second)));
            // We write in order and never read. Mapped memory may be uncached, and is then fast only for such
            // writes.
            std::memcpy(next, &palette_[hue % 256], sizeof(std::uint32_t));
            next += sizeof(std::uint32_t);
        }
    }
}

// [begin record]
void Ripples::record(const Frame& frame) const {
    const Buffer& staging = staging_[frame.slot];
    paint(staging.memory.mapped(), frame.extent, frame.seconds);
    staging.memory.flush({.size = staging.size});

    const Label label{frame.commands, "ripples"};
    const vk::BufferImageCopy region{
        .imageSubresource = {.aspectMask = vk::ImageAspectFlagBits::eColor, .layerCount = 1},
        .imageExtent = {.width = frame.extent.width, .height = frame.extent.height, .depth = 1},
    };
    frame.commands.copyBufferToImage(*staging.handle, frame.image, targetUse.layout, region);
}
// [end record]

} // namespace steps
