#include "image_filter/filter.hpp"

#include "06_swapchain/swapchain.hpp"
#include "07_commands/commands.hpp"
#include "08_synchronization/barriers.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "shaders/blur.comp.h"  // shaders::blurComp
#include "shaders/edges.comp.h" // shaders::edgesComp

#include <array>

namespace steps {

void applyFilter(const Gpu& gpu, const FilterJob& job) {
    // [begin images]
    // Floats, so that the edges are found before anything is rounded.
    const Image blurred = createImage(gpu, {.format = vk::Format::eR32G32B32A32Sfloat,
                                            .extent = job.source.extent,
                                            .usage = vk::ImageUsageFlagBits::eStorage});
    const vk::raii::ImageView sourceView = createView(gpu, job.source);
    const vk::raii::ImageView blurredView = createView(gpu, blurred);
    const vk::raii::ImageView targetView = createView(gpu, job.target);
    // [end images]

    // [begin descriptors]
    // Each pass reads one image and writes another, so one layout serves both.
    const auto binding = [](std::uint32_t number, vk::DescriptorType type) {
        return vk::DescriptorSetLayoutBinding{
            .binding = number,
            .descriptorType = type,
            .descriptorCount = 1,
            .stageFlags = vk::ShaderStageFlagBits::eCompute,
        };
    };
    const std::array bindings{
        binding(0, vk::DescriptorType::eStorageImage),
        binding(1, vk::DescriptorType::eStorageImage),
        binding(2, vk::DescriptorType::eUniformBuffer),
    };
    SetAllocator sets{gpu, bindings};
    const auto makeSet = [&](vk::ImageView read, vk::ImageView written) {
        const vk::DescriptorSet set = sets.allocate();
        writeStorageImage(gpu, set, 0, read);
        writeStorageImage(gpu, set, 1, written);
        writeUniformBuffer(gpu, set, 2, {.buffer = job.settings, .range = sizeof(FilterSettings)});
        return set;
    };
    // A set is read when its commands run, not when they are recorded, so each pass needs its own.
    const vk::DescriptorSet blurSet = makeSet(*sourceView, *blurredView);
    const vk::DescriptorSet edgesSet = makeSet(*blurredView, *targetView);
    // [end descriptors]

    // [begin pipelines]
    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, std::array{sets.layout()});
    const vk::raii::Pipeline blur = createComputePipeline(gpu, shaders::blurComp, *layout);
    const vk::raii::Pipeline edges = createComputePipeline(gpu, shaders::edgesComp, *layout);
    // [end pipelines]

    // [begin commands]
    // The blur must not read the source until its layout has changed. The contents have to be kept.
    const vk::ImageMemoryBarrier2 copiedThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eCopy,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eComputeShader,
        .dstAccessMask = vk::AccessFlagBits2::eShaderStorageRead,
        .oldLayout = vk::ImageLayout::eTransferDstOptimal,
        .newLayout = vk::ImageLayout::eGeneral,
        .image = *job.source.handle,
        .subresourceRange = wholeColorImage,
    };
    // A pass must not write its image until the layout has changed. Whatever the image held may be dropped.
    const auto emptyThenWritten = [](const Image& image) {
        return vk::ImageMemoryBarrier2{
            .dstStageMask = vk::PipelineStageFlagBits2::eComputeShader,
            .dstAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
            .oldLayout = vk::ImageLayout::eUndefined,
            .newLayout = vk::ImageLayout::eGeneral,
            .image = *image.handle,
            .subresourceRange = wholeColorImage,
        };
    };
    // The second pass must not read the blurred image until the first has written all of it.
    const vk::ImageMemoryBarrier2 writtenThenRead{
        .srcStageMask = vk::PipelineStageFlagBits2::eComputeShader,
        .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eComputeShader,
        .dstAccessMask = vk::AccessFlagBits2::eShaderStorageRead,
        .oldLayout = vk::ImageLayout::eGeneral,
        .newLayout = vk::ImageLayout::eGeneral,
        .image = *blurred.handle,
        .subresourceRange = wholeColorImage,
    };

    constexpr std::uint32_t groupSide = 8; // as in both shaders
    const vk::Extent2D extent = job.source.extent;
    const auto recordPass = [&](const vk::raii::CommandBuffer& commands, vk::Pipeline pipeline,
                                vk::DescriptorSet set) {
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, pipeline);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout, 0, set, {});
        commands.dispatch(groupCount(extent.width, groupSide), groupCount(extent.height, groupSide), 1);
    };
    runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
        recordBarrier(commands, copiedThenRead);
        recordBarrier(commands, emptyThenWritten(blurred));
        recordBarrier(commands, emptyThenWritten(job.target));
        recordPass(commands, *blur, blurSet);
        recordBarrier(commands, writtenThenRead);
        recordPass(commands, *edges, edgesSet);
    });
    // [end commands]
}

} // namespace steps
