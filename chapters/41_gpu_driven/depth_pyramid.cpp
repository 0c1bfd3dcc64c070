#include "41_gpu_driven/depth_pyramid.hpp"

#include "07_commands/commands.hpp"
#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "19_textures/texture.hpp"
#include "20_mipmaps/texels.hpp"
#include "21_image_views/views.hpp"
#include "shaders/depth_reduce.comp.h"

#include <bit>

namespace steps {
namespace {

constexpr ImageUse storedAndSampled{
    .stages = vk::PipelineStageFlagBits2::eComputeShader,
    .access = vk::AccessFlagBits2::eShaderStorageWrite | vk::AccessFlagBits2::eShaderSampledRead,
    .layout = vk::ImageLayout::eGeneral,
};

} // namespace

// [begin extent]
vk::Extent2D pyramidExtent(vk::Extent2D depthExtent) {
    return {std::bit_ceil((depthExtent.width + 1) / 2), std::bit_ceil((depthExtent.height + 1) / 2)};
}
// [end extent]

void writePyramidView(const Gpu& gpu, vk::DescriptorSet set, std::uint32_t binding, vk::ImageView view) {
    const vk::DescriptorImageInfo image{.imageView = view, .imageLayout = storedAndSampled.layout};
    const vk::WriteDescriptorSet write{
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = vk::DescriptorType::eSampledImage,
        .pImageInfo = &image,
    };
    gpu.device.updateDescriptorSets(write, {});
}

DepthPyramid::DepthPyramid(const Gpu& gpu)
    : gpu_{gpu}, reduce_{gpu,
                         shaders::depthReduceComp,
                         {vk::DescriptorType::eSampledImage, vk::DescriptorType::eStorageImage}} {}

void DepthPyramid::watch(vk::ImageView depth, vk::Extent2D depthExtent) {
    using enum vk::ImageUsageFlagBits;
    constexpr vk::Format format = vk::Format::eR32Sfloat;
    levelViews_.clear();
    wholeView_.clear();
    depthExtent_ = depthExtent;
    const vk::Extent2D extent = pyramidExtent(depthExtent);
    const Image& image = image_.emplace(createImage(gpu_, {.format = format,
                                                           .extent = extent,
                                                           .usage = eStorage | eSampled | eTransferSrc,
                                                           .levels = levelCount(extent)}));
    wholeView_ = createImageView(gpu_, image, {.format = format});

    for (std::uint32_t level = 0; level < image.levels; ++level) {
        levelViews_.push_back(createImageView(
            gpu_, image, {.format = format, .usage = eStorage | eSampled, .firstLevel = level, .levels = 1}));
        if (level == sets_.size()) {
            sets_.push_back(reduce_.allocateSet());
        }
        if (level == 0) {
            writeSampledImage(gpu_, sets_[level], 0, depth);
        } else {
            writePyramidView(gpu_, sets_[level], 0, *levelViews_[level - 1]);
        }
        writeStorageImage(gpu_, sets_[level], 1, *levelViews_[level]);
    }
    const vk::ImageSubresourceRange allLevels{
        .aspectMask = vk::ImageAspectFlagBits::eColor, .levelCount = image.levels, .layerCount = 1};
    runOnce(gpu_, [&](const vk::raii::CommandBuffer& commands) {
        recordBarrier(commands, transition(*image.handle, allLevels, {}, storedAndSampled));
    });
}

// [begin record]
void DepthPyramid::record(const vk::raii::CommandBuffer& commands) const {
    const vk::MemoryBarrier2 storedThenUsed{
        .srcStageMask = vk::PipelineStageFlagBits2::eComputeShader,
        .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
        .dstStageMask = storedAndSampled.stages,
        .dstAccessMask = storedAndSampled.access,
    };
    // The last frame's pyramid must not be overwritten while it is in use.
    recordBarrier(commands, storedThenUsed);
    for (std::uint32_t level = 0; level < image().levels; ++level) {
        const vk::Extent2D extent = levelExtent(image().extent, level);
        reduce_.dispatch(commands, sets_[level],
                         {groupCount(extent.width, groupSide), groupCount(extent.height, groupSide)});
        // A level must not be sampled until it has been stored.
        recordBarrier(commands, storedThenUsed);
    }
}
// [end record]

} // namespace steps
