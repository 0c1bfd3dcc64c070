#pragma once

#include "08_synchronization/barriers.hpp"
#include "11_images/image.hpp"

namespace steps {

// [begin blit]
constexpr ImageUse blitSource{
    .stages = vk::PipelineStageFlagBits2::eBlit,
    .access = vk::AccessFlagBits2::eTransferRead,
    .layout = vk::ImageLayout::eTransferSrcOptimal,
};
constexpr ImageUse blitTarget{
    .stages = vk::PipelineStageFlagBits2::eBlit,
    .access = vk::AccessFlagBits2::eTransferWrite,
    .layout = vk::ImageLayout::eTransferDstOptimal,
};

/// Stretches one layer of `source` over `area` of `target`, and converts between their formats.
struct Blit {
    const Image& source;
    std::uint32_t layer = 0;
    vk::Image target;
    vk::Rect2D area;
    bool mirrored = false;
    vk::Filter filter = vk::Filter::eNearest;
};
// [end blit]

/// The linear filter if the source's format supports it, and otherwise the nearest filter.
vk::Filter chooseSmoothFilter(vk::FormatFeatureFlags sourceFeatures);

/// Throws Unsupported where this GPU cannot blit between the two formats.
void requireBlit(const Gpu& gpu, vk::Format source, vk::Format target);

void recordBlit(const vk::raii::CommandBuffer& commands, const Blit& blit);

} // namespace steps
