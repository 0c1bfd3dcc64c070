#include "41_gpu_driven/culler.hpp"

#include "08_synchronization/barriers.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "27_storage_buffers/storage.hpp"
#include "common/error.hpp"
#include "shaders/cull_objects.comp.h"
#include "shaders/pack_draws.comp.h"

#include <algorithm>

namespace steps {
namespace {

/// Of both shaders.
constexpr std::uint32_t cullGroupSize = 64;
/// cull_objects.comp has this many storage buffers, and then the pyramid.
constexpr std::uint32_t cullBufferCount = 5;

struct CullConstants {
    SceneView view;
    vk::Extent2D extent;
    std::uint32_t objectCount = 0;
    vk::Bool32 isLatePass = VK_FALSE;
    vk::Bool32 testsFrustum = VK_FALSE;
    vk::Bool32 testsOcclusion = VK_FALSE;
    float lodError = 0;
};

Kernel createCullKernel(const Gpu& gpu) {
    if (gpu.info.limits.maxPerStageDescriptorStorageBuffers < cullBufferCount) {
        throw Unsupported{
            "this GPU lacks room for five storage buffers in a shader. Try another with --gpu."};
    }
    std::vector bindings(cullBufferCount, vk::DescriptorType::eStorageBuffer);
    bindings.push_back(vk::DescriptorType::eSampledImage);
    return {gpu, shaders::cullObjectsComp, bindings, sizeof(CullConstants)};
}

/// Nothing was visible before the first frame.
Buffer createVisibility(const Gpu& gpu, std::uint32_t objectCount) {
    const std::vector<std::byte> zeros(std::max(objectCount, 1U) * sizeof(std::uint32_t));
    return uploadBuffer(gpu, zeros, vk::BufferUsageFlagBits::eStorageBuffer, computing);
}

void recordListReset(const vk::raii::CommandBuffer& commands, const IndirectDrawList& list) {
    using Stage = vk::PipelineStageFlagBits2;
    using Access = vk::AccessFlagBits2;
    // The list must not be emptied while the last frame is still filling it, or drawing from it.
    const vk::MemoryBarrier2 usedThenEmptied{
        .srcStageMask = Stage::eComputeShader | Stage::eDrawIndirect | Stage::eVertexAttributeInput,
        .srcAccessMask = Access::eShaderStorageWrite,
        .dstStageMask = Stage::eCopy | Stage::eClear,
        .dstAccessMask = Access::eTransferWrite,
    };
    recordBarrier(commands, usedThenEmptied);
    commands.copyBuffer(*list.emptyBatches.handle, *list.batches.handle,
                        vk::BufferCopy{.size = list.batches.size});
    commands.fillBuffer(*list.draws.handle, 0, VK_WHOLE_SIZE, 0);
    commands.fillBuffer(*list.drawCount.handle, 0, VK_WHOLE_SIZE, 0);
    // Culling must see the empty list, and it must wait for the last pass's use of the visibility.
    const vk::MemoryBarrier2 emptiedThenFilled{
        .srcStageMask = Stage::eCopy | Stage::eClear | Stage::eComputeShader,
        .srcAccessMask = Access::eTransferWrite | Access::eShaderStorageWrite,
        .dstStageMask = computing.stages,
        .dstAccessMask = computing.access,
    };
    recordBarrier(commands, emptiedThenFilled);
}

} // namespace

Culler::Culler(const Gpu& gpu, const IndexedScene& scene, const SceneBuffers& buffers)
    : gpu_{gpu}, objectCount_{static_cast<std::uint32_t>(scene.objects.size())},
      visibility_{createVisibility(gpu, objectCount_)},
      lists_{createDrawList(gpu, scene), createDrawList(gpu, scene)}, cull_{createCullKernel(gpu)},
      pack_{gpu, shaders::packDrawsComp, std::vector(4, vk::DescriptorType::eStorageBuffer)},
      cullSets_{cull_.allocateSet(), cull_.allocateSet()},
      packSets_{pack_.allocateSet(), pack_.allocateSet()} {
    for (std::size_t pass = 0; pass < lists_.size(); ++pass) {
        writeStorageBuffer(gpu, cullSets_[pass], 0, buffers.objects);
        writeStorageBuffer(gpu, cullSets_[pass], 1, buffers.meshes);
        writeStorageBuffer(gpu, cullSets_[pass], 2, visibility_);
        writeStorageBuffer(gpu, cullSets_[pass], 3, lists_[pass].batches);
        writeStorageBuffer(gpu, cullSets_[pass], 4, lists_[pass].instances);

        writeStorageBuffer(gpu, packSets_[pass], 0, buffers.meshes);
        writeStorageBuffer(gpu, packSets_[pass], 1, lists_[pass].batches);
        writeStorageBuffer(gpu, packSets_[pass], 2, lists_[pass].draws);
        writeStorageBuffer(gpu, packSets_[pass], 3, lists_[pass].drawCount);
    }
}

void Culler::watch(const DepthPyramid& pyramid) {
    extent_ = pyramid.depthExtent();
    for (const vk::DescriptorSet set : cullSets_) {
        writePyramidView(gpu_, set, cullBufferCount, pyramid.view());
    }
}

void Culler::record(const vk::raii::CommandBuffer& commands, CullPass pass, const SceneView& view,
                    const CullSettings& settings) const {
    const auto index = static_cast<std::size_t>(pass);
    const CullConstants constants{
        .view = view,
        .extent = extent_,
        .objectCount = objectCount_,
        .isLatePass = pass == CullPass::late ? VK_TRUE : VK_FALSE,
        .testsFrustum = settings.frustum ? VK_TRUE : VK_FALSE,
        .testsOcclusion = settings.occlusion ? VK_TRUE : VK_FALSE,
        .lodError = settings.lodError,
    };
    // [begin record]
    recordListReset(commands, lists_[index]);
    cull_.dispatch(commands, cullSets_[index], {groupCount(objectCount_, cullGroupSize), 1},
                   bytesOf(constants));
    // The batches must not be read until every object has been counted.
    recordComputeBarrier(commands);
    pack_.dispatch(commands, packSets_[index], {groupCount(lists_[index].mostDraws, cullGroupSize), 1});

    // The draws must not read their commands, their count or their instances until those are written.
    const vk::MemoryBarrier2 filledThenDrawn{
        .srcStageMask = vk::PipelineStageFlagBits2::eComputeShader | vk::PipelineStageFlagBits2::eClear,
        .srcAccessMask = vk::AccessFlagBits2::eShaderStorageWrite | vk::AccessFlagBits2::eTransferWrite,
        .dstStageMask =
            vk::PipelineStageFlagBits2::eDrawIndirect | vk::PipelineStageFlagBits2::eVertexAttributeInput,
        .dstAccessMask =
            vk::AccessFlagBits2::eIndirectCommandRead | vk::AccessFlagBits2::eVertexAttributeRead,
    };
    recordBarrier(commands, filledThenDrawn);
    // [end record]
}

} // namespace steps
