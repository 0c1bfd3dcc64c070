#include "challenge/smoother.hpp"

#include "08_synchronization/barriers.hpp"
#include "12_descriptors/descriptors.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/edges_find.comp.h"
#include "shaders/edges_refine.comp.h"

#include <array>

namespace steps {
namespace {

using Stage = vk::PipelineStageFlagBits2;
using Access = vk::AccessFlagBits2;
using Usage = vk::BufferUsageFlagBits;

constexpr auto users = vk::ShaderStageFlagBits::eCompute | vk::ShaderStageFlagBits::eFragment;
constexpr std::array bindings{bindingFor(users, 0, vk::DescriptorType::eStorageBuffer),
                              bindingFor(users, 1, vk::DescriptorType::eStorageBuffer)};

} // namespace

Smoother::Smoother(const Gpu& gpu, vk::Extent2D size)
    : size_{size}, coverage_{createBuffer(gpu, sizeof(std::uint32_t) * size.width * size.height,
                                          Usage::eStorageBuffer, gpuOnly)},
      list_{createBuffer(gpu, sizeof(ListHeader) + coverage_.size,
                         Usage::eStorageBuffer | Usage::eIndirectBuffer | Usage::eTransferDst |
                             Usage::eTransferSrc,
                         gpuOnly)},
      sets_{gpu, bindings}, set_{sets_.allocate()}, range_{pushRange(users, 0, sizeof(Rings))},
      layout_{createPipelineLayout(gpu, std::array{sets_.layout()}, std::array{range_})},
      findPass_{createComputePipeline(gpu, shaders::edgesFindComp, *layout_)},
      refinePass_{createComputePipeline(gpu, shaders::edgesRefineComp, *layout_)} {
    writeStorageBuffer(gpu, set_, 0, coverage_);
    writeStorageBuffer(gpu, set_, 1, list_);
}

void Smoother::bind(const vk::raii::CommandBuffer& commands, vk::PipelineBindPoint point,
                    std::uint32_t phase) const {
    commands.bindDescriptorSets(point, *layout_, 0, set_, {});
    push(commands, *layout_, range_, bytesOf(Rings{.size = size_, .phase = phase}));
}

void Smoother::record(const vk::raii::CommandBuffer& commands, std::uint32_t phase) const {
    constexpr BufferUse computed{Stage::eComputeShader,
                                 Access::eShaderStorageRead | Access::eShaderStorageWrite};
    const auto order = [&](BufferUse first, BufferUse second) {
        recordBarrier(commands, vk::MemoryBarrier2{.srcStageMask = first.stages,
                                                   .srcAccessMask = first.access,
                                                   .dstStageMask = second.stages,
                                                   .dstAccessMask = second.access});
    };

    // Neither buffer may be overwritten while the last frame still uses it.
    order(
        {Stage::eDrawIndirect | Stage::eComputeShader | Stage::eFragmentShader, Access::eShaderStorageWrite},
        {Stage::eTransfer | computed.stages, Access::eTransferWrite | computed.access});
    // With y or z at 0, no workgroup would ever run.
    const ListHeader empty{.command = {.x = 0, .y = 1, .z = 1}};
    commands.updateBuffer<ListHeader>(*list_.handle, 0, empty);
    // The first pass must not count until the list is empty.
    order({Stage::eTransfer, Access::eTransferWrite}, computed);

    bind(commands, vk::PipelineBindPoint::eCompute, phase);
    commands.bindPipeline(vk::PipelineBindPoint::eCompute, *findPass_);
    commands.dispatch(groupCount(size_.width, 8), groupCount(size_.height, 8), 1);
    // The command of a dispatch is read at eDrawIndirect too, before any of its shaders run.
    order({Stage::eComputeShader, Access::eShaderStorageWrite},
          {Stage::eDrawIndirect | computed.stages, Access::eIndirectCommandRead | computed.access});

    commands.bindPipeline(vk::PipelineBindPoint::eCompute, *refinePass_);
    commands.dispatchIndirect(*list_.handle, 0);
    // The fragments must not read the coverage until both passes have written it.
    order({Stage::eComputeShader, Access::eShaderStorageWrite},
          {Stage::eFragmentShader, Access::eShaderStorageRead});
}

} // namespace steps
