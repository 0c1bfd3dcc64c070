#include "11_images/blit.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

namespace steps {
namespace {

std::array<vk::Offset3D, 2> corners(vk::Rect2D area) {
    const vk::Offset3D first{.x = area.offset.x, .y = area.offset.y, .z = 0};
    const vk::Offset3D second{
        .x = first.x + static_cast<std::int32_t>(area.extent.width),
        .y = first.y + static_cast<std::int32_t>(area.extent.height),
        .z = 1, // A 2D image is one pixel deep.
    };
    return {first, second};
}

} // namespace

// [begin features]
vk::Filter chooseSmoothFilter(vk::FormatFeatureFlags sourceFeatures) {
    if (sourceFeatures & vk::FormatFeatureFlagBits::eSampledImageFilterLinear) {
        return vk::Filter::eLinear;
    }
    return vk::Filter::eNearest;
}

void requireBlit(const Gpu& gpu, vk::Format source, vk::Format target) {
    if (!(formatFeatures(gpu, source, vk::ImageTiling::eOptimal) & vk::FormatFeatureFlagBits::eBlitSrc) ||
        !(formatFeatures(gpu, target, vk::ImageTiling::eOptimal) & vk::FormatFeatureFlagBits::eBlitDst)) {
        throw Unsupported{fmt::format("this GPU cannot blit from {} to {}. Try another with --gpu.",
                                      vk::to_string(source), vk::to_string(target))};
    }
}
// [end features]

// [begin record]
void recordBlit(const vk::raii::CommandBuffer& commands, const Blit& blit) {
    vk::ImageBlit region{
        .srcSubresource = layerToCopy(blit.layer),
        .srcOffsets = corners({.extent = blit.source.extent}),
        .dstSubresource = layerToCopy(0),
        .dstOffsets = corners(blit.area),
    };
    if (blit.mirrored) {
        std::swap(region.srcOffsets[0].x, region.srcOffsets[1].x);
    }
    commands.blitImage(*blit.source.handle, blitSource.layout, blit.target, blitTarget.layout, region,
                       blit.filter);
}
// [end record]

} // namespace steps
