#include "27_storage_buffers/spark_motion.hpp"

#include "08_synchronization/barriers.hpp"
#include "12_descriptors/descriptors.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/spark_step.comp.h"

#include <algorithm>
#include <array>
#include <utility>

namespace steps {
namespace {

using Stage = vk::PipelineStageFlagBits2;
using Access = vk::AccessFlagBits2;
using Usage = vk::BufferUsageFlagBits;

/// As in spark_step.comp.
constexpr std::uint32_t groupSize = 64;

constexpr auto users = vk::ShaderStageFlagBits::eCompute | vk::ShaderStageFlagBits::eVertex;
constexpr std::array bindings{bindingFor(users, 0, vk::DescriptorType::eStorageBuffer),
                              bindingFor(users, 1, vk::DescriptorType::eStorageBuffer)};

constexpr BufferUse stepping{.stages = Stage::eComputeShader,
                             .access = Access::eShaderStorageRead | Access::eShaderStorageWrite};

// [begin list]
Buffer createList(const Gpu& gpu, std::uint32_t sparkCount) {
    // There is room for every spark, so the list cannot overflow.
    return createBuffer(
        gpu, sizeof(vk::DrawIndirectCommand) + sparkCount * sizeof(std::uint32_t),
        Usage::eStorageBuffer | Usage::eIndirectBuffer | Usage::eTransferDst | Usage::eTransferSrc, gpuOnly);
}
// [end list]

} // namespace

SparkMotion::SparkMotion(const Gpu& gpu, std::span<const Spark> sparks)
    : gpu_{gpu}, sparkCount_{static_cast<std::uint32_t>(sparks.size())},
      sparks_{uploadBuffer(gpu, std::as_bytes(sparks), Usage::eStorageBuffer, stepping)},
      list_{createList(gpu, sparkCount_)}, sets_{gpu, bindings}, set_{sets_.allocate()},
      elapsedRange_{pushRange(vk::ShaderStageFlagBits::eCompute, 0, sizeof(float))},
      layout_{createPipelineLayout(gpu, std::array{sets_.layout()}, std::array{elapsedRange_})},
      pipeline_{createComputePipeline(gpu, shaders::sparkStepComp, *layout_)} {
    writeStorageBuffer(gpu, set_, 0, sparks_);
    writeStorageBuffer(gpu, set_, 1, list_);
}

// [begin record]
void SparkMotion::record(const vk::raii::CommandBuffer& commands, double seconds) {
    // The last frame may still be running. We must not overwrite what it draws from, nor read the sparks
    // until it has moved them.
    const vk::MemoryBarrier2 lastFrameThenThis{
        .srcStageMask = Stage::eComputeShader | Stage::eDrawIndirect | Stage::eVertexShader,
        .srcAccessMask = Access::eShaderStorageWrite,
        .dstStageMask = Stage::eTransfer | Stage::eComputeShader,
        .dstAccessMask = Access::eTransferWrite | Access::eShaderStorageRead | Access::eShaderStorageWrite,
    };
    recordBarrier(commands, lastFrameThenThis);

    recordEmptyList(commands);
    recordStep(commands, static_cast<float>(seconds - std::exchange(seconds_, seconds)));

    // The draw must not read its command, nor its shader the list and the sparks, until they are written.
    const vk::MemoryBarrier2 steppedThenDrawn{
        .srcStageMask = Stage::eComputeShader,
        .srcAccessMask = Access::eShaderStorageWrite,
        .dstStageMask = Stage::eDrawIndirect | Stage::eVertexShader,
        .dstAccessMask = Access::eIndirectCommandRead | Access::eShaderStorageRead,
    };
    recordBarrier(commands, steppedThenDrawn);
}
// [end record]

// [begin empty]
void SparkMotion::recordEmptyList(const vk::raii::CommandBuffer& commands) const {
    const vk::DrawIndirectCommand noSparks{.vertexCount = 4, .instanceCount = 0};
    commands.updateBuffer<vk::DrawIndirectCommand>(*list_.handle, 0, noSparks);
    // The shader must not count until the count is back at 0. The update's own stage is eClear, but older
    // validation layers take it for eCopy, and eTransfer covers both.
    const vk::MemoryBarrier2 emptiedThenFilled{
        .srcStageMask = Stage::eTransfer,
        .srcAccessMask = Access::eTransferWrite,
        .dstStageMask = Stage::eComputeShader,
        .dstAccessMask = Access::eShaderStorageRead | Access::eShaderStorageWrite,
    };
    recordBarrier(commands, emptiedThenFilled);
}
// [end empty]

void SparkMotion::recordStep(const vk::raii::CommandBuffer& commands, float elapsed) const {
    commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0, set_, {});
    push(commands, *layout_, elapsedRange_, bytesOf(elapsed));
    commands.dispatch(groupCount(sparkCount_, groupSize), 1, 1);
}

std::vector<std::uint32_t> SparkMotion::downloadLiving() const {
    const std::vector<std::uint32_t> words = downloadWords(gpu_, list_, stepping);
    // The command is four words long, and its second is the number of instances.
    const auto first = words.begin() + 4;
    return {first, first + std::min(words[1], sparkCount_)};
}

} // namespace steps
