#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "10_buffers/buffer.hpp"

namespace steps {

/// A picture that scrolls down by one row in each frame. It is made for one size of window.
class Waterfall {
public:
    /// How show() uses the frame's image.
    static constexpr ImageUse targetUse{
        .stages = vk::PipelineStageFlagBits2::eCopy,
        .access = vk::AccessFlagBits2::eTransferWrite,
        .layout = vk::ImageLayout::eTransferDstOptimal,
    };

    /// Every pixel starts as `background`.
    Waterfall(const Gpu& gpu, vk::Extent2D extent, std::size_t framesInFlight, std::uint32_t background);

    /// Call it once in each frame, before show(). `pixels` has one for each column.
    void addRow(const Frame& frame, std::span<const std::uint32_t> pixels);
    void show(const Frame& frame) const;

private:
    vk::Extent2D extent_;
    vk::DeviceSize rowBytes_;
    /// All the rows, tightly packed. Copies can read it and write it.
    Buffer history_;
    /// Which row of history_ was written last.
    std::uint32_t newest_ = 0;
    /// One for each frame in flight, with room for one row.
    std::vector<Buffer> staging_;
};

} // namespace steps
