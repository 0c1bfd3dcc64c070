#include "list_renderer.hpp"

#include "12_descriptors/descriptors.hpp"
#include "16_push_constants/constants.hpp"
#include "27_storage_buffers/storage.hpp"
#include "shaders/list_to_draw.comp.h"
#include "shaders/listed_box.frag.h"
#include "shaders/listed_box.vert.h"

#include <algorithm>
#include <numeric>

namespace steps {
namespace {

using Stage = vk::PipelineStageFlagBits2;
using Access = vk::AccessFlagBits2;
using Usage = vk::BufferUsageFlagBits;

constexpr vk::DescriptorType storage = vk::DescriptorType::eStorageBuffer;
constexpr std::array boxBindings{bindingFor(vk::ShaderStageFlagBits::eVertex, 0, storage),
                                 bindingFor(vk::ShaderStageFlagBits::eVertex, 1, storage)};

constexpr BufferUse culling{
    .stages = Stage::eComputeShader | Stage::eTransfer,
    .access = computing.access | Access::eTransferRead | Access::eTransferWrite,
};
constexpr BufferUse drawing{
    .stages = Stage::eDrawIndirect | Stage::eVertexShader,
    .access = Access::eIndirectCommandRead | Access::eShaderStorageRead,
};
constexpr BufferUse cullingAndDrawing{culling.stages | drawing.stages, culling.access | drawing.access};

void recordDependency(const Frame& frame, BufferUse before, BufferUse after) {
    recordBarrier(frame.commands, vk::MemoryBarrier2{.srcStageMask = before.stages,
                                                     .srcAccessMask = before.access,
                                                     .dstStageMask = after.stages,
                                                     .dstAccessMask = after.access});
}

Buffer uploadBoxes(const Gpu& gpu, std::span<const SpinningBox> boxes) {
    std::vector<Plank> placed;
    placeBoxes(boxes, 0, placed);
    return uploadBuffer(gpu, std::as_bytes(std::span{placed}), Usage::eStorageBuffer, cullingAndDrawing);
}

/// It has every index, and a count of 0.
Buffer uploadList(const Gpu& gpu, std::size_t capacity) {
    std::vector<std::uint32_t> words(1 + capacity);
    std::iota(words.begin() + 1, words.end(), 0U);
    return uploadBuffer(gpu, std::as_bytes(std::span{words}),
                        Usage::eStorageBuffer | Usage::eTransferSrc | Usage::eTransferDst, cullingAndDrawing);
}

vk::DescriptorSet withBuffers(const Gpu& gpu, vk::DescriptorSet set, const Buffer& first,
                              const Buffer& second) {
    writeStorageBuffer(gpu, set, 0, first);
    writeStorageBuffer(gpu, set, 1, second);
    return set;
}

vk::raii::Pipeline createBoxPipeline(const Gpu& gpu, vk::Format format, vk::PipelineLayout layout) {
    constexpr vk::VertexInputBindingDescription binding{.binding = 0, .stride = sizeof(SolidVertex)};
    constexpr std::array<vk::VertexInputAttributeDescription, 2> attributes{{
        {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, position)},
        {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, normal)},
    }};
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(attributes);
    builder.depthStencil = nearestWins;
    builder.depthFormat = chooseDepthFormat(gpu);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::listedBoxVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::listedBoxFrag);
    return builder.addColorAttachment(format).build(gpu, layout);
}

} // namespace

ListRenderer::ListRenderer(const Gpu& gpu, const FrameLoop& loop, const Building& building)
    : gpu_{gpu}, building_{building}, cube_{uploadCube(gpu)}, walls_{uploadBoxes(gpu, building.walls)},
      wallList_{uploadList(gpu, building.walls.size())}, planks_{uploadBoxes(gpu, building.planks)},
      drawList_{uploadList(gpu, building.planks.size())},
      command_{uploadBuffer(gpu, bytesOf(vk::DrawIndexedIndirectCommand{.indexCount = cube_.indexCount}),
                            Usage::eStorageBuffer | Usage::eIndirectBuffer, cullingAndDrawing)},
      views_{gpu, sizeof(ViewBlock), 2, loop.framesInFlight()}, sets_{gpu, boxBindings},
      wallSet_{withBuffers(gpu, sets_.allocate(), walls_, wallList_)},
      plankSet_{withBuffers(gpu, sets_.allocate(), planks_, drawList_)},
      layout_{createPipelineLayout(gpu, std::array{views_.layout(), sets_.layout()})},
      pipeline_{createBoxPipeline(gpu, loop.format(), *layout_)},
      listToDraw_{gpu, shaders::listToDrawComp, {storage, storage}},
      commandSet_{withBuffers(gpu, listToDraw_.allocateSet(), drawList_, command_)} {
    while (staging_.size() < loop.framesInFlight()) {
        staging_.push_back(createBuffer(gpu, planks_.size, Usage::eTransferSrc, cpuWrites));
    }
}

void ListRenderer::resize(vk::Extent2D extent) {
    depth_.emplace(createDepthBuffer(gpu_, chooseDepthFormat(gpu_), extent));
}

void ListRenderer::prepare(const Frame& frame, double seconds) {
    const Buffer& staging = staging_[frame.slot];
    placeBoxes(building_.planks, seconds, placed_);
    staging.memory.write(std::as_bytes(std::span{placed_}));

    // Nothing may be overwritten until the last frame has finished with it.
    recordDependency(frame, cullingAndDrawing, culling);
    frame.commands.copyBuffer(*staging.handle, *planks_.handle, vk::BufferCopy{.size = planks_.size});
    // The planks must not be read until the copy has written them.
    recordDependency(frame, {Stage::eTransfer, Access::eTransferWrite}, cullingAndDrawing);
}

void ListRenderer::draw(const Frame& frame, std::span<const OrbitCamera> cameras) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    // The list must not be read until the culling has written it, nor the command until it has its count.
    recordDependency(frame, culling, cullingAndDrawing);
    listToDraw_.dispatch(commands, commandSet_, {1, 1});
    recordDependency(frame, computing, drawing);

    beginRendering(frame, night, depth_.value());
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    bindMesh(commands, cube_);
    const vk::Extent2D pane = paneExtent(frame.extent, cameras.size());
    for (std::uint32_t index = 0; index < cameras.size(); ++index) {
        commands.setViewport(0, vk::Viewport{.x = static_cast<float>(index * pane.width),
                                             .width = static_cast<float>(pane.width),
                                             .height = static_cast<float>(pane.height),
                                             .maxDepth = 1});
        const ViewBlock view = describeView(cameras[index], pane);
        views_.bind(commands, *layout_, 0, views_.write(frame.slot, index, bytesOf(view)));
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 1, wallSet_, {});
        commands.drawIndexed(cube_.indexCount, static_cast<std::uint32_t>(building_.walls.size()), 0, 0, 0);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 1, plankSet_, {});
        commands.drawIndexedIndirect(*command_.handle, 0, 1, sizeof(vk::DrawIndexedIndirectCommand));
    }
    commands.endRendering();
}

vk::Extent2D paneExtent(vk::Extent2D frame, std::size_t count) {
    return {std::max(frame.width / static_cast<std::uint32_t>(count), 1U), frame.height};
}

} // namespace steps
