#include "20_mipmaps/mipmaps.hpp"

#include "07_commands/commands.hpp"
#include "10_buffers/buffer.hpp"
#include "11_images/blit.hpp"
#include "20_mipmaps/transition.hpp"

#include <algorithm>
#include <vector>

namespace steps {
namespace {

constexpr ImageUse copyTarget{
    .stages = vk::PipelineStageFlagBits2::eCopy,
    .access = vk::AccessFlagBits2::eTransferWrite,
    .layout = vk::ImageLayout::eTransferDstOptimal,
};

// [begin barrier]
vk::ImageSubresourceLayers levelToCopy(std::uint32_t level) {
    return {.aspectMask = vk::ImageAspectFlagBits::eColor, .mipLevel = level, .layerCount = 1};
}

void recordLevelBarrier(const vk::raii::CommandBuffer& commands, const Image& image, std::uint32_t level,
                        const ImageUse& last, const ImageUse& next) {
    recordBarrier(commands, mipLevelTransition(*image.handle, level, last, next));
}
// [end barrier]

vk::Offset3D farCorner(const Image& image, std::uint32_t level) {
    const vk::Extent2D extent = levelExtent(image.extent, level);
    return {
        .x = static_cast<std::int32_t>(extent.width), .y = static_cast<std::int32_t>(extent.height), .z = 1};
}

// [begin copy]
void recordCopy(const vk::raii::CommandBuffer& commands, const Buffer& staging, const Image& image,
                std::uint32_t level) {
    const vk::BufferImageCopy region{
        .imageSubresource = levelToCopy(level),
        .imageExtent = toExtent3D(levelExtent(image.extent, level)),
    };
    recordLevelBarrier(commands, image, level, /*last=*/{}, copyTarget);
    commands.copyBufferToImage(*staging.handle, *image.handle, copyTarget.layout, region);
}
// [end copy]

// [begin blits]
void fillByBlits(const Gpu& gpu, const Image& image, const Texels& top) {
    const Buffer staging = createStagingBuffer(gpu, top.bytes);
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordCopy(commands, staging, image, 0);
        ImageUse written = copyTarget;
        for (std::uint32_t level = 1; level < image.levels; ++level) {
            // A level must not be read until the step before has written it.
            recordLevelBarrier(commands, image, level - 1, written, blitSource);
            recordLevelBarrier(commands, image, level, /*last=*/{}, blitTarget);
            const vk::ImageBlit halving{
                .srcSubresource = levelToCopy(level - 1),
                .srcOffsets = std::array{vk::Offset3D{}, farCorner(image, level - 1)},
                .dstSubresource = levelToCopy(level),
                .dstOffsets = std::array{vk::Offset3D{}, farCorner(image, level)},
            };
            commands.blitImage(*image.handle, blitSource.layout, *image.handle, blitTarget.layout, halving,
                               vk::Filter::eLinear);
            recordLevelBarrier(commands, image, level - 1, blitSource, sampled);
            written = blitTarget;
        }
        // The last level was never a source, so the loop has not finished it.
        recordLevelBarrier(commands, image, image.levels - 1, written, sampled);
    });
}
// [end blits]

// [begin cpu]
void fillByCpu(const Gpu& gpu, const Image& image, Texels texels) {
    std::vector<Buffer> staging;
    staging.push_back(createStagingBuffer(gpu, texels.bytes));
    while (staging.size() < image.levels) {
        texels = shrink(texels);
        staging.push_back(createStagingBuffer(gpu, texels.bytes));
    }
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        for (std::uint32_t level = 0; level < image.levels; ++level) {
            recordCopy(commands, staging[level], image, level);
            recordLevelBarrier(commands, image, level, copyTarget, sampled);
        }
    });
}
// [end cpu]

} // namespace

// [begin method]
MipMethod chooseMipMethod(const Gpu& gpu, vk::Format format) {
    using enum vk::FormatFeatureFlagBits;
    constexpr vk::FormatFeatureFlags needed = eBlitSrc | eBlitDst | eSampledImageFilterLinear;
    const vk::FormatFeatureFlags features = formatFeatures(gpu, format, vk::ImageTiling::eOptimal);
    return (features & needed) == needed ? MipMethod::blits : MipMethod::cpu;
}
// [end method]

// [begin create]
Texture createMipmappedTexture(const Gpu& gpu, const Texels& top, MipMethod method) {
    using enum vk::ImageUsageFlagBits;
    const ImageRequest request{
        .format = top.format,
        .extent = top.extent,
        .usage = eSampled | eTransferDst | eTransferSrc,
        .levels = levelCount(top.extent),
    };
    Image image = createImage(gpu, request);
    if (method == MipMethod::blits) {
        fillByBlits(gpu, image, top);
    } else {
        fillByCpu(gpu, image, top);
    }
    vk::ImageSubresourceRange allLevels = layerRange(0);
    allLevels.levelCount = image.levels;
    vk::raii::ImageView view = gpu.device.createImageView({
        .image = *image.handle,
        .viewType = vk::ImageViewType::e2D,
        .format = image.format,
        .subresourceRange = allLevels,
    });
    return {.image = std::move(image), .view = std::move(view)};
}
// [end create]

// [begin sampler]
vk::SamplerCreateInfo describeMipSampler(const Gpu& gpu, vk::Format format,
                                         vk::SamplerAddressMode addressMode) {
    const vk::Filter filter = chooseSmoothFilter(formatFeatures(gpu, format, vk::ImageTiling::eOptimal));
    vk::SamplerCreateInfo sampler = describeSampler(filter, addressMode);
    sampler.mipmapMode =
        filter == vk::Filter::eLinear ? vk::SamplerMipmapMode::eLinear : vk::SamplerMipmapMode::eNearest;
    // With chapter 19's maxLod, the sampler would use only the first level.
    sampler.maxLod = VK_LOD_CLAMP_NONE;
    return sampler;
}
// [end sampler]

// [begin anisotropy]
vk::SamplerCreateInfo withAnisotropy(const Gpu& gpu, vk::SamplerCreateInfo sampler) {
    if (gpu.enabledFeatures.samplerAnisotropy == VK_TRUE && sampler.minFilter == vk::Filter::eLinear) {
        sampler.anisotropyEnable = VK_TRUE;
        sampler.maxAnisotropy = std::min(16.0f, gpu.info.limits.maxSamplerAnisotropy);
    }
    return sampler;
}
// [end anisotropy]

} // namespace steps
