#include "challenge/meter.hpp"

#include "08_synchronization/barriers.hpp"
#include "12_descriptors/descriptors.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "19_textures/texture.hpp"
#include "27_storage_buffers/storage.hpp"
#include "shaders/exposure_meter.comp.h"

namespace steps {
namespace {

constexpr vk::ShaderStageFlags bothStages =
    vk::ShaderStageFlagBits::eCompute | vk::ShaderStageFlagBits::eFragment;
constexpr std::array meterBindings{bindingFor(bothStages, 0, vk::DescriptorType::eCombinedImageSampler),
                                   bindingFor(bothStages, 1, vk::DescriptorType::eStorageBuffer)};

constexpr BufferUse adapting{
    .stages = vk::PipelineStageFlagBits2::eComputeShader,
    .access = vk::AccessFlagBits2::eShaderStorageRead | vk::AccessFlagBits2::eShaderStorageWrite,
};

} // namespace

Meter::Meter(const Gpu& gpu)
    : gpu_{gpu},
      level_{uploadBuffer(gpu, bytesOf(0.0f),
                          vk::BufferUsageFlagBits::eStorageBuffer | vk::BufferUsageFlagBits::eTransferSrc,
                          adapting)},
      sampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, meterBindings}, set_{allocator_.allocate()},
      range_{pushRange(vk::ShaderStageFlagBits::eCompute, 0, sizeof(float))},
      layout_{createPipelineLayout(gpu, std::array{allocator_.layout()}, std::array{range_})},
      pipeline_{createComputePipeline(gpu, shaders::exposureMeterComp, *layout_)} {
    writeStorageBuffer(gpu, set_, 1, level_);
}

void Meter::watch(vk::ImageView light) const {
    writeTexture(gpu_, set_, 0, light, *sampler_);
}

void Meter::record(const vk::raii::CommandBuffer& commands, float elapsed) const {
    using enum vk::PipelineStageFlagBits2;
    // The shader needs the last frame's level, and must not change it while that frame still reads it.
    recordBarrier(commands,
                  vk::BufferMemoryBarrier2{.srcStageMask = eComputeShader | eFragmentShader,
                                           .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
                                           .dstStageMask = adapting.stages,
                                           .dstAccessMask = adapting.access,
                                           .buffer = *level_.handle,
                                           .size = level_.size});
    commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0, set_, {});
    push(commands, *layout_, range_, bytesOf(elapsed));
    commands.dispatch(1, 1, 1);
    // The tone mapping must not read the level until it is written.
    recordBarrier(commands,
                  vk::BufferMemoryBarrier2{.srcStageMask = adapting.stages,
                                           .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite,
                                           .dstStageMask = eFragmentShader,
                                           .dstAccessMask = vk::AccessFlagBits2::eShaderStorageRead,
                                           .buffer = *level_.handle,
                                           .size = level_.size});
}

} // namespace steps
