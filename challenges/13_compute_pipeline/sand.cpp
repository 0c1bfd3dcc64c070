#include "challenge/sand.hpp"

#include "06_swapchain/swapchain.hpp"
#include "11_images/transfer.hpp"
#include "12_descriptors/descriptors.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "shaders/falling_sand.comp.h"

#include <array>

namespace steps {
namespace {

constexpr std::array<vk::DescriptorSetLayoutBinding, 2> bindings{{
    {.binding = 0,
     .descriptorType = vk::DescriptorType::eStorageImage,
     .descriptorCount = 1,
     .stageFlags = vk::ShaderStageFlagBits::eCompute},
    {.binding = 1,
     .descriptorType = vk::DescriptorType::eUniformBuffer,
     .descriptorCount = 1,
     .stageFlags = vk::ShaderStageFlagBits::eCompute},
}};

} // namespace

Sand::Sand(const Gpu& gpu, vk::Extent2D extent, std::span<const Cell> cells)
    : image_{createImage(gpu,
                         {.format = vk::Format::eR8G8B8A8Unorm,
                          .extent = extent,
                          .usage = vk::ImageUsageFlagBits::eStorage | vk::ImageUsageFlagBits::eTransferSrc |
                                   vk::ImageUsageFlagBits::eTransferDst})},
      view_{createView(gpu, image_)}, allocator_{gpu, bindings},
      pipelineLayout_{createPipelineLayout(gpu, std::array{allocator_.layout()})},
      pipeline_{createComputePipeline(gpu, shaders::fallingSandComp, *pipelineLayout_)} {
    uploadLayer(gpu, image_, 0, std::as_bytes(cells), blitSource);
    for (const std::int32_t shift : {0, 1}) {
        shifts_.push_back(createBuffer(gpu, 16, vk::BufferUsageFlagBits::eUniformBuffer, cpuWrites));
        shifts_.back().memory.write(std::as_bytes(std::span{&shift, 1}));
        sets_.push_back(allocator_.allocate());
        writeStorageImage(gpu, sets_.back(), 0, *view_);
        writeUniformBuffer(gpu, sets_.back(), 1, {.buffer = *shifts_.back().handle, .range = VK_WHOLE_SIZE});
    }
}

void Sand::recordSteps(const vk::raii::CommandBuffer& commands, std::uint32_t count) {
    const ImageUse stepping{
        .stages = vk::PipelineStageFlagBits2::eComputeShader,
        .access = vk::AccessFlagBits2::eShaderStorageRead | vk::AccessFlagBits2::eShaderStorageWrite,
        .layout = vk::ImageLayout::eGeneral,
    };
    // Each use waits for the one before, and gets the cells as that one left them.
    ImageUse last = blitSource;
    const auto prepareFor = [&](const ImageUse& use) {
        const vk::ImageMemoryBarrier2 lastThenThis{
            .srcStageMask = last.stages,
            .srcAccessMask = last.access & vk::AccessFlagBits2::eShaderStorageWrite,
            .dstStageMask = use.stages,
            .dstAccessMask = use.access,
            .oldLayout = last.layout,
            .newLayout = use.layout,
            .image = *image_.handle,
            .subresourceRange = wholeColorImage,
        };
        recordBarrier(commands, lastThenThis);
        last = use;
    };

    commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
    for (std::uint32_t done = 0; done < count; ++done) {
        const auto shift = static_cast<std::uint32_t>(steps_++ % 2);
        prepareFor(stepping);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *pipelineLayout_, 0, sets_[shift], {});
        // A workgroup covers 16 cells each way. Shifted blocks start one cell before the image.
        commands.dispatch(groupCount(image_.extent.width + shift, 16),
                          groupCount(image_.extent.height + shift, 16), 1);
    }
    if (count > 0) {
        prepareFor(blitSource);
    }
}

} // namespace steps
