#include "11_images/mosaic.hpp"

#include "11_images/artwork.hpp"
#include "11_images/transfer.hpp"

#include <algorithm>
#include <bit>

namespace steps {
namespace {

// [begin request]
constexpr ImageRequest artworkRequest{
    .format = vk::Format::eR8G8B8A8Srgb,
    .extent = {.width = artworkSide, .height = artworkSide},
    // Blits need only the two transfer usages. The third lets the image have views, as a texture will in
    // chapter 19.
    .usage = vk::ImageUsageFlagBits::eTransferDst | vk::ImageUsageFlagBits::eTransferSrc |
             vk::ImageUsageFlagBits::eSampled,
    .layers = 2,
};
// [end request]

/// Cell `column`, `row` of a grid that covers the extent exactly, so that no blit reaches past an edge.
vk::Rect2D gridCell(vk::Extent2D extent, vk::Extent2D cells, std::uint32_t column, std::uint32_t row) {
    const std::uint32_t left = extent.width * column / cells.width;
    const std::uint32_t top = extent.height * row / cells.height;
    return {
        .offset = {.x = static_cast<std::int32_t>(left), .y = static_cast<std::int32_t>(top)},
        .extent = {.width = extent.width * (column + 1) / cells.width - left,
                   .height = extent.height * (row + 1) / cells.height - top},
    };
}

vk::Rect2D centeredSquare(vk::Extent2D extent) {
    const std::uint32_t side = std::max(1u, std::min(extent.width, extent.height) * 2 / 3);
    return {
        .offset = {.x = static_cast<std::int32_t>((extent.width - side) / 2),
                   .y = static_cast<std::int32_t>((extent.height - side) / 2)},
        .extent = {.width = side, .height = side},
    };
}

} // namespace

// [begin upload]
Mosaic::Mosaic(const Gpu& gpu, vk::Format targetFormat, bool smooth)
    : image_{createImage(gpu, artworkRequest)} {
    nameObject(gpu.device, *image_.handle, "artwork");
    requireBlit(gpu, image_.format, targetFormat);
    if (smooth) {
        filter_ = chooseSmoothFilter(formatFeatures(gpu, image_.format, vk::ImageTiling::eOptimal));
    }
    uploadLayer(gpu, image_, sunsetLayer, paintSunset(), blitSource);
    rowPitch_ = uploadLayerByLinearImage(gpu, image_, arcsLayer, paintArcs(), blitSource);
}
// [end upload]

// [begin tiles]
void Mosaic::recordTiles(const Frame& frame) const {
    const vk::Extent2D cells{
        .width = std::max(1u, frame.extent.width / artworkSide),
        .height = std::max(1u, frame.extent.height / artworkSide),
    };
    // The cells do not overlap, so these blits need no barriers between them.
    for (std::uint32_t row = 0; row < cells.height; ++row) {
        for (std::uint32_t column = 0; column < cells.width; ++column) {
            const Blit tile{
                .source = image_,
                .layer = arcsLayer,
                .target = frame.image,
                .area = gridCell(frame.extent, cells, column, row),
                .mirrored = std::popcount(column * 11 + row * 37) % 2 == 1,
            };
            recordBlit(frame.commands, tile);
        }
    }
}
// [end tiles]

// [begin record]
void Mosaic::record(const Frame& frame) const {
    const Label label{frame.commands, "mosaic"};
    recordTiles(frame);

    // The sunset must land on top of the tiles.
    const vk::MemoryBarrier2 writtenThenWritten{
        .srcStageMask = vk::PipelineStageFlagBits2::eBlit,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eBlit,
        .dstAccessMask = vk::AccessFlagBits2::eTransferWrite,
    };
    recordBarrier(frame.commands, writtenThenWritten);
    const Blit sunset{
        .source = image_,
        .layer = sunsetLayer,
        .target = frame.image,
        .area = centeredSquare(frame.extent),
        .filter = filter_,
    };
    recordBlit(frame.commands, sunset);
}
// [end record]

} // namespace steps
