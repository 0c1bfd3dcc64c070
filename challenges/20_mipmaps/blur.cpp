#include "challenge/blur.hpp"

#include "08_synchronization/transition.hpp"
#include "20_mipmaps/texels.hpp"

#include <algorithm>
#include <array>

namespace steps {
namespace {

void recordLevelBarrier(const vk::raii::CommandBuffer& commands, const Image& image, std::uint32_t level,
                        const ImageUse& last, const ImageUse& next) {
    vk::ImageSubresourceRange range = layerRange(0);
    range.baseMipLevel = level;
    recordBarrier(commands, transition(*image.handle, range, last, next));
}

vk::ImageSubresourceLayers levelToCopy(std::uint32_t level) {
    return {.aspectMask = vk::ImageAspectFlagBits::eColor, .mipLevel = level, .layerCount = 1};
}

/// The two corners of a whole level, as a blit names them.
std::array<vk::Offset3D, 2> cornersOf(const Image& image, std::uint32_t level) {
    const vk::Extent2D extent = levelExtent(image.extent, level);
    const vk::Offset3D last{
        .x = static_cast<std::int32_t>(extent.width), .y = static_cast<std::int32_t>(extent.height), .z = 1};
    return {vk::Offset3D{}, last};
}

} // namespace

void recordBlur(const vk::raii::CommandBuffer& commands, const Image& image, std::uint32_t steps) {
    // Between blits, every level that has been written is a blitSource.
    recordLevelBarrier(commands, image, 0, blitTarget, blitSource);
    const auto stretch = [&](std::uint32_t from, std::uint32_t to) {
        // A level must not be overwritten while an earlier blit still reads it. Its contents may go.
        constexpr ImageUse earlierBlits{.stages = blitSource.stages};
        recordLevelBarrier(commands, image, to, earlierBlits, blitTarget);
        const vk::ImageBlit wholeLevels{
            .srcSubresource = levelToCopy(from),
            .srcOffsets = cornersOf(image, from),
            .dstSubresource = levelToCopy(to),
            .dstOffsets = cornersOf(image, to),
        };
        commands.blitImage(*image.handle, blitSource.layout, *image.handle, blitTarget.layout, wholeLevels,
                           vk::Filter::eLinear);
        // The next blit must not read it until this one has written it.
        recordLevelBarrier(commands, image, to, blitTarget, blitSource);
    };

    const std::uint32_t smallest = std::min(steps, image.levels - 1);
    for (std::uint32_t level = 0; level < smallest; ++level) {
        stretch(level, level + 1);
    }
    for (std::uint32_t level = smallest; level > 0; --level) {
        stretch(level, level - 1);
    }
}

} // namespace steps
