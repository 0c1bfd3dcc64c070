#include "44_descriptor_heaps/heap_tower.hpp"

#include "16_push_constants/constants.hpp"
#include "31_descriptor_strategies/pages.hpp"
#include "31_descriptor_strategies/tower_parts.hpp"
#include "shaders/lit.frag.h"
#include "shaders/solid.vert.h"
#include "shaders/tower.vert.h"
#include "shaders/tower_array.frag.h"
#include "shaders/tower_bindless.frag.h"
#include "shaders/tower_single.frag.h"

#include <cstddef>

namespace steps {

HeapTower::HeapTower(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                     std::uint32_t blockCount, vk::BufferUsageFlags heapUsage)
    : gpu_{gpu}, depthFormat_{chooseDepthFormat(gpu)}, cube_{uploadCube(gpu)},
      blocks_{uploadBlocks(gpu, blockCount)},
      viewStride_{alignUp(sizeof(ViewBlock), gpu.info.limits.minUniformBufferOffsetAlignment)},
      views_{createMappedBuffer(gpu, framesInFlight * viewStride_, vk::BufferUsageFlagBits::eUniformBuffer)},
      resources_{createHeap(
          gpu,
          layOutResourceHeap(queryHeapLimits(gpu), static_cast<std::uint32_t>(framesInFlight), pictureCount),
          heapUsage)},
      samplers_{createHeap(gpu, layOutSamplerHeap(queryHeapLimits(gpu), 1))} {
    fillHeaps(static_cast<std::uint32_t>(framesInFlight));
    createPipelines(targetFormat);
}

void HeapTower::fillHeaps(std::uint32_t viewCount) {
    // [begin fill]
    for (std::uint32_t slot = 0; slot < viewCount; ++slot) {
        writeUniformDescriptor(
            gpu_, resources_, slot,
            {.address = addressOf(gpu_, views_) + slot * viewStride_, .size = sizeof(ViewBlock)});
    }
    for (std::uint32_t number = 0; number < pictureCount; ++number) {
        textures_.push_back(createTexture(gpu_, paintTile(number), vk::Format::eR8G8B8A8Srgb));
        writeImageDescriptor(gpu_, resources_, number, textures_.back().image);
    }
    writeSamplerDescriptor(gpu_, samplers_, 0,
                           describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge));
    // [end fill]
}

void HeapTower::createPipelines(vk::Format targetFormat) {
    // [begin mappings]
    const Mapping view = mapToPushedIndex(viewSet, resources_.layout.buffers, offsetof(TowerPushData, view));
    const Mapping floor = mapToPushData(/*set=*/1, offsetof(TowerPushData, floor));
    const Mapping sampler = mapToArray(samplerSet, samplers_.layout.samplers);

    const DescriptorArray images = resources_.layout.images;
    const Mapping oneImage = mapToPushedIndex(pictureSet, images, offsetof(TowerPushData, picture));
    const Mapping onePage = mapToPushedIndex(pictureSet, images, offsetof(TowerPushData, picture), pageSize);
    const Mapping allImages = mapToArray(pictureSet, images);
    // [end mappings]

    floorPipeline_ =
        createHeapPipeline(gpu_, {.vertexShader = shaders::solidVert,
                                  .fragmentShader = shaders::litFrag,
                                  .mappings = std::array{view, floor},
                                  .vertexInput = solidPipeline(shaders::litFrag, targetFormat).vertexInput,
                                  .colorFormat = targetFormat,
                                  .depthFormat = depthFormat_});
    // [begin pipelines]
    const auto addPipeline = [&](std::span<const std::uint32_t> fragmentShader, const Mapping& pictures) {
        blockPipelines_.push_back(createHeapPipeline(gpu_, {.vertexShader = shaders::towerVert,
                                                            .fragmentShader = fragmentShader,
                                                            .mappings = std::array{view, sampler, pictures},
                                                            .vertexInput = blockVertexInput(),
                                                            .colorFormat = targetFormat,
                                                            .depthFormat = depthFormat_}));
    };
    addPipeline(shaders::towerSingleFrag, oneImage);
    addPipeline(shaders::towerArrayFrag, onePage);
    addPipeline(shaders::towerBindlessFrag, allImages);
    // [end pipelines]
}

void HeapTower::resize(vk::Extent2D extent) {
    depth_.emplace(createDepthBuffer(gpu_, depthFormat_, extent));
}

// [begin begin]
void HeapTower::begin(const Frame& frame, const OrbitCamera& camera) const {
    views_.memory.write(bytesOf(describeView(camera, frame.extent)), frame.slot * viewStride_);

    bindHeaps(frame.commands, resources_, samplers_);
    const TowerPushData data{.view = static_cast<std::uint32_t>(frame.slot), .floor = towerFloor()};
    pushData(frame.commands, 0, bytesOf(data));

    beginRendering(frame, night, depth_.value());
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *floorPipeline_);
    bindMesh(frame.commands, cube_);
    frame.commands.drawIndexed(cube_.indexCount, 1, 0, 0, 0);
}
// [end begin]

// [begin draw]
CallCounts HeapTower::drawBlocks(const Frame& frame, HeapStrategy strategy, std::uint32_t count) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    // The heaps and the push data stay as they are, whichever pipeline is bound.
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics,
                          *blockPipelines_[static_cast<std::size_t>(strategy)]);
    commands.bindVertexBuffers(/*firstBinding=*/1, *blocks_.handle, vk::DeviceSize{0});
    if (strategy == HeapStrategy::bindless) {
        commands.drawIndexed(cube_.indexCount, /*instanceCount=*/count, 0, 0, 0);
        return {.draws = 1};
    }
    for (std::uint32_t block = 0; block < count; ++block) {
        const std::uint32_t picture = pictureOf(block);
        if (strategy == HeapStrategy::index) {
            pushData(commands, offsetof(TowerPushData, picture), bytesOf(picture));
        } else {
            const std::array<std::uint32_t, 2> elementAndPage{picture % pageSize, picture / pageSize};
            pushData(commands, offsetof(TowerPushData, element), bytesOf(elementAndPage));
        }
        commands.drawIndexed(cube_.indexCount, 1, 0, 0, /*firstInstance=*/block);
    }
    return {.pushes = count, .draws = count};
}
// [end draw]

} // namespace steps
