#include "challenge/panel.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace steps {

void recordPanel(const vk::raii::CommandBuffer& commands, const Skin& skin, const Panel& panel) {
    // A run of pixels along one axis. Columns and rows are cut in the same way, and each pair is a region.
    struct Slice {
        std::int32_t source = 0;
        std::int32_t target = 0;
        std::int32_t length = 0;
    };
    const auto cut = [&](std::uint32_t skinSide, std::int32_t start, std::uint32_t panelSide,
                         std::uint32_t targetSide) {
        std::vector<Slice> slices;
        const auto addVisiblePart = [&](Slice slice) {
            const std::int32_t first = std::max(slice.target, 0);
            const std::int32_t last =
                std::min(slice.target + slice.length, static_cast<std::int32_t>(targetSide));
            if (first < last) {
                slices.push_back(
                    {.source = slice.source + first - slice.target, .target = first, .length = last - first});
            }
        };
        const auto border = static_cast<std::int32_t>(skin.border);
        const std::int32_t middle = static_cast<std::int32_t>(skinSide) - 2 * border;
        const std::int32_t farCorner = start + static_cast<std::int32_t>(panelSide) - border;
        addVisiblePart({.source = 0, .target = start, .length = border});
        for (std::int32_t at = start + border; at < farCorner; at += middle) {
            addVisiblePart({.source = border, .target = at, .length = std::min(middle, farCorner - at)});
        }
        addVisiblePart({.source = border + middle, .target = farCorner, .length = border});
        return slices;
    };
    const vk::Rect2D& area = panel.area;
    const std::vector<Slice> columns =
        cut(skin.image.extent.width, area.offset.x, area.extent.width, panel.targetExtent.width);
    const std::vector<Slice> rows =
        cut(skin.image.extent.height, area.offset.y, area.extent.height, panel.targetExtent.height);

    std::vector<vk::ImageBlit> regions;
    regions.reserve(rows.size() * columns.size());
    for (const Slice& row : rows) {
        for (const Slice& column : columns) {
            const auto cornersAt = [&](std::int32_t x, std::int32_t y) {
                return std::array{vk::Offset3D{.x = x, .y = y, .z = 0},
                                  vk::Offset3D{.x = x + column.length, .y = y + row.length, .z = 1}};
            };
            regions.push_back({
                .srcSubresource = layerToCopy(0),
                .srcOffsets = cornersAt(column.source, row.source),
                .dstSubresource = layerToCopy(0),
                .dstOffsets = cornersAt(column.target, row.target),
            });
        }
    }
    // A blit with no regions is not allowed.
    if (!regions.empty()) {
        commands.blitImage(*skin.image.handle, blitSource.layout, panel.target, blitTarget.layout, regions,
                           vk::Filter::eNearest);
    }
}

} // namespace steps
