#include "image_filter/filter.hpp"

#include "06_swapchain/swapchain.hpp"
#include "07_commands/commands.hpp"
#include "08_synchronization/barriers.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/set_allocator.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "shaders/blur.comp.h"
#include "shaders/edges.comp.h"

#include <array>

namespace steps {
namespace {

/// As in both shaders. Some GPUs allow no more than 128 invocations in a group.
constexpr vk::Extent2D groupSize{16, 8};

constexpr std::array<vk::DescriptorSetLayoutBinding, 4> bindings{{
    {0, vk::DescriptorType::eStorageImage, 1, vk::ShaderStageFlagBits::eCompute},
    {1, vk::DescriptorType::eStorageImage, 1, vk::ShaderStageFlagBits::eCompute},
    {2, vk::DescriptorType::eStorageImage, 1, vk::ShaderStageFlagBits::eCompute},
    {3, vk::DescriptorType::eUniformBuffer, 1, vk::ShaderStageFlagBits::eCompute},
}};

void makeGeneral(const vk::raii::CommandBuffer& commands, const Image& image, vk::ImageLayout from) {
    const vk::ImageMemoryBarrier2 copiedThenComputed{
        .srcStageMask = vk::PipelineStageFlagBits2::eAllTransfer,
        .srcAccessMask = vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask = vk::PipelineStageFlagBits2::eComputeShader,
        .dstAccessMask = vk::AccessFlagBits2::eShaderRead | vk::AccessFlagBits2::eShaderWrite,
        .oldLayout = from,
        .newLayout = vk::ImageLayout::eGeneral,
        .image = *image.handle,
        .subresourceRange = wholeColorImage,
    };
    recordBarrier(commands, copiedThenComputed);
}

} // namespace

void applyFilter(const Gpu& gpu, const FilterJob& job) {
    const vk::Extent2D extent = job.source.extent;
    const Image blurred = createImage(gpu, {.format = vk::Format::eR32G32B32A32Sfloat,
                                            .extent = extent,
                                            .usage = vk::ImageUsageFlagBits::eStorage});
    const std::array views{createView(gpu, job.source), createView(gpu, blurred),
                           createView(gpu, job.target)};

    SetAllocator sets{gpu, bindings};
    const vk::DescriptorSet set = sets.allocate();
    for (std::uint32_t binding = 0; binding < views.size(); ++binding) {
        writeStorageImage(gpu, set, binding, *views[binding]);
    }
    writeUniformBuffer(gpu, set, 3, {.buffer = job.settings, .range = VK_WHOLE_SIZE});

    const vk::raii::PipelineLayout layout = createPipelineLayout(gpu, std::array{sets.layout()});
    const vk::raii::Pipeline blur = createComputePipeline(gpu, shaders::blurComp, *layout);
    const vk::raii::Pipeline edges = createComputePipeline(gpu, shaders::edgesComp, *layout);
    const auto dispatch = [&](const vk::raii::CommandBuffer& commands, vk::Pipeline pipeline) {
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, pipeline);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout, 0, set, {});
        commands.dispatch(groupCount(extent.width, groupSize.width),
                          groupCount(extent.height, groupSize.height), 1);
    };

    const Commands first = createCommands(gpu);
    recordOnce(first.buffer, [&](const vk::raii::CommandBuffer& commands) {
        makeGeneral(commands, job.source, vk::ImageLayout::eTransferDstOptimal);
        makeGeneral(commands, blurred, vk::ImageLayout::eUndefined);
        dispatch(commands, *blur);
    });
    const Commands second = createCommands(gpu);
    recordOnce(second.buffer, [&](const vk::raii::CommandBuffer& commands) {
        makeGeneral(commands, job.target, vk::ImageLayout::eUndefined);
        dispatch(commands, *edges);
    });

    // A semaphore makes the writes before it visible after it, so the blurred image needs no second barrier.
    const vk::raii::Semaphore blurDone = gpu.device.createSemaphore({});
    const vk::SemaphoreSubmitInfo link{.semaphore = *blurDone,
                                       .stageMask = vk::PipelineStageFlagBits2::eComputeShader};
    const vk::CommandBufferSubmitInfo firstInfo{.commandBuffer = *first.buffer};
    const vk::CommandBufferSubmitInfo secondInfo{.commandBuffer = *second.buffer};
    gpu.graphicsQueue.submit2({
        vk::SubmitInfo2{}.setCommandBufferInfos(firstInfo).setSignalSemaphoreInfos(link),
        vk::SubmitInfo2{}.setWaitSemaphoreInfos(link).setCommandBufferInfos(secondInfo),
    });
    gpu.graphicsQueue.waitIdle();
}

} // namespace steps
