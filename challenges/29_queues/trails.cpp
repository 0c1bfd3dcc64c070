#include "challenge/trails.hpp"

#include "11_images/transfer.hpp"
#include "12_descriptors/descriptors.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "shaders/light_trails.comp.h"

#include <array>

namespace steps {
namespace {

constexpr ImageRequest canvasRequest{
    .format = vk::Format::eR8G8B8A8Unorm,
    .extent = {.width = 320, .height = 200},
    .usage = vk::ImageUsageFlagBits::eStorage | vk::ImageUsageFlagBits::eTransferSrc |
             vk::ImageUsageFlagBits::eTransferDst,
};

constexpr std::array bindings{vk::DescriptorSetLayoutBinding{
    .descriptorType = vk::DescriptorType::eStorageImage,
    .descriptorCount = 1,
    .stageFlags = vk::ShaderStageFlagBits::eCompute,
}};

std::array<vk::Offset3D, 2> cornersOf(vk::Extent2D extent) {
    return {vk::Offset3D{}, vk::Offset3D{static_cast<std::int32_t>(extent.width),
                                         static_cast<std::int32_t>(extent.height), 1}};
}

} // namespace

Trails::Trails(const Gpu& gpu, std::size_t framesInFlight)
    : gpu_{gpu}, canvas_{createImage(gpu, canvasRequest)}, view_{createView(gpu, canvas_)},
      sets_{gpu, bindings}, set_{sets_.allocate()},
      stepRange_{pushRange(vk::ShaderStageFlagBits::eCompute, 0, sizeof(step_))},
      layout_{createPipelineLayout(gpu, std::array{sets_.layout()}, std::array{stepRange_})},
      pipeline_{createComputePipeline(gpu, shaders::lightTrailsComp, *layout_)},
      graphics_{gpu, {.family = gpu.families.graphics}, framesInFlight},
      compute_{gpu, {.family = gpu.families.compute}, framesInFlight} {
    writeStorageImage(gpu, set_, 0, *view_);
    const std::vector<std::byte> black(std::size_t{4} * canvas_.extent.width * canvas_.extent.height);
    uploadLayer(gpu, canvas_, 0, black, shown);
}

Trails::Return Trails::paint() {
    const OwnershipTransfer there{.image = *canvas_.handle,
                                  .range = layerRange(0),
                                  .fromFamily = graphics_.family(),
                                  .last = shown,
                                  .toFamily = compute_.family(),
                                  .next = painted};
    const OwnershipTransfer back{.image = there.image,
                                 .range = there.range,
                                 .fromFamily = there.toFamily,
                                 .last = painted,
                                 .toFamily = there.fromFamily,
                                 .next = shown};

    // This batch follows the last frame on its queue, so the release comes after that frame's blit.
    const TimelinePoint lent = graphics_.submit([&](const vk::raii::CommandBuffer& commands, std::size_t) {
        recordBarrier(commands, releaseBarrier(there));
    });
    const auto takeStepAndGiveBack = [&](const vk::raii::CommandBuffer& commands, std::size_t) {
        if (const std::optional<vk::ImageMemoryBarrier2> arrival = acquireBarrier(there)) {
            recordBarrier(commands, *arrival);
        }
        recordStep(commands);
        recordBarrier(commands, releaseBarrier(back));
    };
    return {.ownership = back, .released = compute_.submit(takeStepAndGiveBack, lent.at(waitStages(there)))};
}

void Trails::receive(const Frame& frame, const Return& back) const {
    // The frame loop submits the frame, so the wait goes in a batch before it.
    submitWait(gpu_.graphicsQueue, back.released.at(waitStages(back.ownership)));
    if (const std::optional<vk::ImageMemoryBarrier2> arrival = acquireBarrier(back.ownership)) {
        recordBarrier(frame.commands, *arrival);
    }
}

void Trails::recordStep(const vk::raii::CommandBuffer& commands) const {
    commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0, set_, {});
    push(commands, *layout_, stepRange_, bytesOf(step_));
    commands.dispatch(canvas_.extent.width / 8, canvas_.extent.height / 8, 1);
}

void Trails::record(const Frame& frame) {
    receive(frame, paint());
    ++step_;
    const vk::ImageBlit whole{
        .srcSubresource = layerToCopy(0),
        .srcOffsets = cornersOf(canvas_.extent),
        .dstSubresource = layerToCopy(0),
        .dstOffsets = cornersOf(frame.extent),
    };
    frame.commands.blitImage(*canvas_.handle, shown.layout, frame.image, targetUse.layout, whole,
                             vk::Filter::eNearest);
}

} // namespace steps
