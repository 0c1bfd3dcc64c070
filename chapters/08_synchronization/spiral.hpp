#pragma once

#include "08_synchronization/barriers.hpp"
#include "08_synchronization/borrowed_buffer.hpp"
#include "common/color.hpp"

namespace steps {

enum class Hazard { none, readAfterWrite, writeAfterRead, writeAfterWrite };

/// A spiral of overlapping squares. Each is filled into one small buffer and copied from there to the image,
/// so every step depends on the one before.
class Spiral {
public:
    static constexpr std::uint32_t squareCount = 48;
    static constexpr Color background{.red = 0.01f, .green = 0.012f, .blue = 0.03f};

    // [begin target-use]
    /// How record() uses its image.
    static constexpr ImageUse targetUse{
        .stages = vk::PipelineStageFlagBits2::eClear | vk::PipelineStageFlagBits2::eCopy,
        .access = vk::AccessFlagBits2::eTransferWrite,
        .layout = vk::ImageLayout::eTransferDstOptimal,
    };
    // [end target-use]

    /// The spiral draws to images of `format`. It leaves out the barriers against the hazard `unguarded`, to
    /// show what they are for.
    Spiral(const vk::raii::Device& device, vk::Format format, Hazard unguarded = Hazard::none);

    /// Where one square of the spiral goes. It always lies within the extent.
    static vk::Rect2D placeSquare(std::uint32_t index, vk::Extent2D extent, double seconds);

    void record(const vk::raii::CommandBuffer& commands, vk::Image image, vk::Extent2D extent,
                double seconds) const;

private:
    void fillStamp(const vk::raii::CommandBuffer& commands, vk::Extent2D size, Color color) const;
    void copyStamp(const vk::raii::CommandBuffer& commands, vk::Image image, vk::Rect2D square) const;

    BorrowedBuffer stamp_;
    vk::Format format_;
    Hazard unguarded_;
};

} // namespace steps
