#include "21_image_views/sky.hpp"

#include "07_commands/commands.hpp"
#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/fractal_sets.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "20_mipmaps/mipmaps.hpp"
#include "21_image_views/views.hpp"
#include "shaders/sky.comp.h"

#include <array>
#include <vector>

namespace steps {
namespace {

constexpr ImageUse painted{
    .stages = vk::PipelineStageFlagBits2::eComputeShader,
    .access = vk::AccessFlagBits2::eShaderStorageWrite,
    .layout = vk::ImageLayout::eGeneral,
};

// [begin image]
Image createSkyImage(const Gpu& gpu, vk::Extent2D extent) {
    using enum vk::ImageUsageFlagBits;
    const ImageRequest request{
        // Every GPU can write this format from a shader. Few can write the matching sRGB format.
        .format = vk::Format::eR8G8B8A8Unorm,
        .extent = extent,
        .usage = eStorage | eSampled,
        .layers = cubeFaces,
        .levels = levelCount(extent),
        .flags = vk::ImageCreateFlagBits::eCubeCompatible | vk::ImageCreateFlagBits::eMutableFormat,
    };
    return createImage(gpu, request);
}
// [end image]

} // namespace

Image paintSky(const Gpu& gpu, std::uint32_t side) {
    Image sky = createSkyImage(gpu, {.width = side, .height = side});
    SetAllocator allocator{gpu, canvasBindings};
    const vk::PushConstantRange range =
        pushRange(vk::ShaderStageFlagBits::eCompute, 0, sizeof(std::uint32_t));
    const vk::raii::PipelineLayout layout =
        createPipelineLayout(gpu, std::array{allocator.layout()}, std::array{range});
    const vk::raii::Pipeline pipeline = createComputePipeline(gpu, shaders::skyComp, *layout);

    // [begin level-views]
    // A shader can write to only one level of a view, so each level gets its own, with all six layers.
    std::vector<vk::raii::ImageView> views;
    std::vector<vk::DescriptorSet> sets;
    for (std::uint32_t level = 0; level < sky.levels; ++level) {
        const ViewRequest request{
            .type = vk::ImageViewType::e2DArray,
            .usage = vk::ImageUsageFlagBits::eStorage,
            .firstLevel = level,
            .levels = 1,
        };
        views.push_back(createImageView(gpu, sky, request));
        sets.push_back(allocator.allocate());
        writeStorageImage(gpu, sets.back(), 0, *views.back());
    }
    // [end level-views]

    // [begin paint]
    const vk::ImageSubresourceRange everything{
        .aspectMask = vk::ImageAspectFlagBits::eColor,
        .levelCount = sky.levels,
        .layerCount = cubeFaces,
    };
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordBarrier(commands, transition(*sky.handle, everything, /*last=*/{}, painted));
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline);
        // No level reads another, so there is no barrier between them.
        for (std::uint32_t level = 0; level < sky.levels; ++level) {
            commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout, 0, sets[level], {});
            push(commands, *layout, range, bytesOf(level));
            const std::uint32_t groups = groupCount(levelExtent(sky.extent, level).width, 8);
            commands.dispatch(groups, groups, cubeFaces);
        }
        recordBarrier(commands, transition(*sky.handle, everything, painted, sampled));
    });
    // [end paint]
    return sky;
}

} // namespace steps
