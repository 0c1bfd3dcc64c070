#pragma once

#include "09_frame_loop/frame_loop.hpp"
#include "11_images/blit.hpp"

namespace steps {

/// A sunset, scaled up, over a floor of tiles. The two pictures are the two layers of one image.
class Mosaic {
public:
    static constexpr std::uint32_t sunsetLayer = 0;
    static constexpr std::uint32_t arcsLayer = 1;

    /// For frames of `targetFormat`. The sunset is scaled smoothly where `smooth` is set and the GPU can.
    Mosaic(const Gpu& gpu, vk::Format targetFormat, bool smooth);

    [[nodiscard]] const Image& image() const { return image_; }
    [[nodiscard]] vk::Filter filter() const { return filter_; }
    /// The row pitch, in bytes, that was used to upload the tile.
    [[nodiscard]] vk::DeviceSize rowPitch() const { return rowPitch_; }

    /// Uses the frame's image as a blitTarget.
    void record(const Frame& frame) const;

private:
    void recordTiles(const Frame& frame) const;

    Image image_;
    vk::Filter filter_ = vk::Filter::eNearest;
    vk::DeviceSize rowPitch_ = 0;
};

} // namespace steps
