#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "10_buffers/buffer.hpp"

#include <array>
#include <vector>

namespace steps {

/// Rings around two wandering points, painted by the CPU and copied to the window by the GPU.
class Ripples {
public:
    /// How record() uses the frame's image.
    static constexpr ImageUse targetUse{
        .stages = vk::PipelineStageFlagBits2::eCopy,
        .access = vk::AccessFlagBits2::eTransferWrite,
        .layout = vk::ImageLayout::eTransferDstOptimal,
    };

    Ripples(const Gpu& gpu, vk::Format format, std::size_t framesInFlight);

    /// Call it while the GPU is idle.
    void resize(vk::Extent2D extent);
    void record(const Frame& frame) const;

private:
    void paint(std::span<std::byte> pixels, vk::Extent2D extent, double seconds) const;

    const Gpu& gpu_;
    std::size_t framesInFlight_;
    std::array<std::uint32_t, 256> palette_{};
    /// One for each frame in flight, so that the CPU never paints what the GPU is still copying.
    std::vector<Buffer> staging_;
};

} // namespace steps
