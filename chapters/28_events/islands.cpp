#include "28_events/islands.hpp"

#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "13_compute_pipeline/compute_pipeline.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "28_events/events.hpp"
#include "28_events/noise.hpp"
#include "common/error.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/islands_clouds.comp.h"
#include "shaders/islands_compose.frag.h"
#include "shaders/islands_heights.comp.h"
#include "shaders/islands_light.comp.h"

#include <cmath>

namespace steps {
namespace {

/// It has to equal local_size_x and local_size_y in the compute shaders.
constexpr std::uint32_t groupSide = 8;

enum Binding : std::uint32_t { noiseBinding, heightsBinding, cloudsBinding, landBinding };

constexpr vk::DescriptorSetLayoutBinding describe(Binding binding, vk::DescriptorType type) {
    return {
        .binding = binding,
        .descriptorType = type,
        .descriptorCount = 1,
        .stageFlags = vk::ShaderStageFlagBits::eCompute | vk::ShaderStageFlagBits::eFragment,
    };
}

constexpr std::array bindings{
    describe(noiseBinding, vk::DescriptorType::eUniformBuffer),
    describe(heightsBinding, vk::DescriptorType::eStorageImage),
    describe(cloudsBinding, vk::DescriptorType::eStorageImage),
    describe(landBinding, vk::DescriptorType::eStorageImage),
};

constexpr ImageUse computeWrites{
    .stages = vk::PipelineStageFlagBits2::eComputeShader,
    .access = vk::AccessFlagBits2::eShaderStorageWrite,
    .layout = vk::ImageLayout::eGeneral,
};
constexpr ImageUse computeReads{
    .stages = vk::PipelineStageFlagBits2::eComputeShader,
    .access = vk::AccessFlagBits2::eShaderStorageRead,
    .layout = vk::ImageLayout::eGeneral,
};
constexpr ImageUse fragmentReads{
    .stages = vk::PipelineStageFlagBits2::eFragmentShader,
    .access = vk::AccessFlagBits2::eShaderStorageRead,
    .layout = vk::ImageLayout::eGeneral,
};

/// How far the land and the clouds have moved, in cells of the noise.
struct Drift {
    float land = 0;
    float clouds = 0;
};

Drift driftAt(double seconds) {
    // The noise repeats, so the numbers can stay small enough for a float.
    const auto wrap = [](double cells) { return static_cast<float>(std::fmod(cells, double{noiseSide})); };
    return {.land = wrap(0.05 * seconds), .clouds = wrap(0.16 * seconds)};
}

vk::raii::Pipeline createComposePass(const Gpu& gpu, vk::PipelineLayout layout, vk::Format format) {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::islandsComposeFrag);
    builder.addColorAttachment(format);
    return builder.build(gpu, layout);
}

void dispatchPass(const Frame& frame, const vk::raii::Pipeline& pass) {
    frame.commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pass);
    frame.commands.dispatch(groupCount(frame.extent.width, groupSide),
                            groupCount(frame.extent.height, groupSide), 1);
}

} // namespace

Islands::Islands(const Gpu& gpu, const Buffer& noise, vk::Format targetFormat, std::size_t framesInFlight)
    : gpu_{gpu}, sets_{gpu, bindings}, set_{sets_.allocate()},
      driftRange_{pushRange(vk::ShaderStageFlagBits::eCompute, 0, sizeof(Drift))},
      layout_{createPipelineLayout(gpu, std::array{sets_.layout()}, std::array{driftRange_})},
      heightsPass_{createComputePipeline(gpu, shaders::islandsHeightsComp, *layout_)},
      cloudsPass_{createComputePipeline(gpu, shaders::islandsCloudsComp, *layout_)},
      lightPass_{createComputePipeline(gpu, shaders::islandsLightComp, *layout_)},
      composePass_{createComposePass(gpu, *layout_, targetFormat)} {
    writeUniformBuffer(gpu, set_, noiseBinding, {.buffer = *noise.handle, .range = noise.size});
    while (hasEvents(gpu) && heightsWritten_.size() < framesInFlight) {
        heightsWritten_.push_back(createDeviceEvent(gpu.device));
    }
}

vk::ImageMemoryBarrier2 Islands::Map::barrier(const ImageUse& last, const ImageUse& next) const {
    return transition(*image.handle, wholeColorImage, last, next);
}

Islands::Map Islands::createMap(vk::Format format, vk::Extent2D extent, std::uint32_t binding) const {
    Image image =
        createImage(gpu_, {.format = format, .extent = extent, .usage = vk::ImageUsageFlagBits::eStorage});
    vk::raii::ImageView view = createView(gpu_, image);
    writeStorageImage(gpu_, set_, binding, *view);
    return {.image = std::move(image), .view = std::move(view)};
}

void Islands::resize(vk::Extent2D extent) {
    maps_.reset();
    // Every GPU has storage images in these formats.
    maps_ = Maps{
        .heights = createMap(vk::Format::eR32Sfloat, extent, heightsBinding),
        .clouds = createMap(vk::Format::eR32Sfloat, extent, cloudsBinding),
        .land = createMap(vk::Format::eR16G16B16A16Sfloat, extent, landBinding),
    };
}

void Islands::record(const Frame& frame, bool split) const {
    if (!maps_) {
        throw Error{"the islands have no images yet. Call resize() first."};
    }
    const Maps& maps = *maps_;
    // [begin record]
    prepare(frame, maps);
    // The light must not read the heights until they are written.
    const vk::ImageMemoryBarrier2 writtenThenRead = maps.heights.barrier(computeWrites, computeReads);
    dispatchPass(frame, heightsPass_);
    if (split && hasEvents(gpu_)) {
        const vk::Event event = *heightsWritten_[frame.slot];
        beginSplitBarrier(frame.commands, event, writtenThenRead);
        dispatchPass(frame, cloudsPass_);
        endSplitBarrier(frame.commands, event, writtenThenRead);
    } else {
        dispatchPass(frame, cloudsPass_);
        recordBarrier(frame.commands, writtenThenRead);
    }
    dispatchPass(frame, lightPass_);
    compose(frame, maps);
    // [end record]
}

void Islands::prepare(const Frame& frame, const Maps& maps) const {
    // All frames share the maps, so this one must not write them while the last still reads them.
    const std::array readThenWritten{
        maps.heights.barrier({.stages = computeReads.stages}, computeWrites),
        maps.clouds.barrier({.stages = fragmentReads.stages}, computeWrites),
        maps.land.barrier({.stages = fragmentReads.stages}, computeWrites),
    };
    frame.commands.pipelineBarrier2(vk::DependencyInfo{}.setImageMemoryBarriers(readThenWritten));
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, /*firstSet=*/0, set_, {});
    push(frame.commands, *layout_, driftRange_, bytesOf(driftAt(frame.seconds)));
}

void Islands::compose(const Frame& frame, const Maps& maps) const {
    // The last pass must not read the clouds or the land until they are written.
    const std::array writtenThenRead{
        maps.clouds.barrier(computeWrites, fragmentReads),
        maps.land.barrier(computeWrites, fragmentReads),
    };
    frame.commands.pipelineBarrier2(vk::DependencyInfo{}.setImageMemoryBarriers(writtenThenRead));

    beginRendering(frame.commands, frame.view, frame.extent, night);
    setViewportAndScissor(frame.commands, frame.extent);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *composePass_);
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, /*firstSet=*/0, set_, {});
    frame.commands.draw(3, 1, 0, 0);
    frame.commands.endRendering();
}

} // namespace steps
