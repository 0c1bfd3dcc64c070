#include "31_descriptor_strategies/tower.hpp"

#include "12_descriptors/descriptors.hpp"
#include "16_push_constants/constants.hpp"
#include "31_descriptor_strategies/tower_parts.hpp"
#include "shaders/lit.frag.h"
#include "shaders/tower.vert.h"

#include <cstddef>

namespace steps {
namespace {

constexpr std::array samplerBindings{fragmentBinding(0, vk::DescriptorType::eSampler)};

constexpr std::array<vk::VertexInputBindingDescription, 2> vertexBindings{{
    {.binding = 0, .stride = sizeof(SolidVertex)},
    {.binding = 1, .stride = sizeof(Block), .inputRate = vk::VertexInputRate::eInstance},
}};

constexpr std::array<vk::VertexInputAttributeDescription, 7> vertexAttributes{{
    {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, position)},
    {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, normal)},
    {.location = 2, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(SolidVertex, uv)},
    {.location = 3, .binding = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(Block, center)},
    {.location = 4, .binding = 1, .format = vk::Format::eR32Sfloat, .offset = offsetof(Block, side)},
    {.location = 5, .binding = 1, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(Block, outward)},
    {.location = 6, .binding = 1, .format = vk::Format::eR32Uint, .offset = offsetof(Block, picture)},
}};

} // namespace

Buffer uploadBlocks(const Gpu& gpu, std::uint32_t count) {
    const std::vector<Block> blocks = stackBlocks(count);
    return uploadVertices(gpu, std::as_bytes(std::span{blocks}));
}

vk::PipelineVertexInputStateCreateInfo blockVertexInput() {
    return vk::PipelineVertexInputStateCreateInfo{}
        .setVertexBindingDescriptions(vertexBindings)
        .setVertexAttributeDescriptions(vertexAttributes);
}

void BlockPipeline::bindPictures(const Frame& frame, vk::DescriptorSet set) const {
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, pictureSet, set, {});
}

Tower::Tower(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t blockCount)
    : gpu_{gpu}, targetFormat_{targetFormat}, depthFormat_{chooseDepthFormat(gpu)}, cube_{uploadCube(gpu)},
      views_{gpu, sizeof(ViewBlock), 1, framesInFlight},
      floorObjects_{gpu, sizeof(ObjectBlock), 1, framesInFlight},
      floorDescription_{.sets = {views_.layout(), floorObjects_.layout()}},
      floorLayout_{createPipelineLayout(gpu, floorDescription_.sets)}, blockCount_{blockCount},
      blocks_{uploadBlocks(gpu, blockCount)},
      sampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      samplerSets_{gpu, samplerBindings}, samplerSet_{samplerSets_.allocate()} {
    GraphicsPipelineBuilder builder = solidPipeline(shaders::litFrag, targetFormat);
    builder.depthStencil = nearestWins;
    builder.depthFormat = depthFormat_;
    floorPipeline_ = builder.build(gpu, *floorLayout_);

    writeSampler(gpu, samplerSet_, 0, *sampler_);
    for (std::uint32_t number = 0; number < pictureCount; ++number) {
        textures_.push_back(createTexture(gpu, paintTile(number), vk::Format::eR8G8B8A8Srgb));
        pictures_.push_back(*textures_.back().view);
    }
}

BlockPipeline Tower::createPipeline(std::span<const std::uint32_t> fragmentShader,
                                    vk::DescriptorSetLayout pictures,
                                    std::vector<vk::PushConstantRange> constants) const {
    LayoutDescription description{.sets = {views_.layout(), samplerSets_.layout(), pictures},
                                  .constants = std::move(constants)};
    vk::raii::PipelineLayout layout = createPipelineLayout(gpu_, description.sets, description.constants);

    GraphicsPipelineBuilder builder;
    builder.vertexInput = blockVertexInput();
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::towerVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, fragmentShader);
    builder.addColorAttachment(targetFormat_);
    builder.depthStencil = nearestWins;
    builder.depthFormat = depthFormat_;
    vk::raii::Pipeline pipeline = builder.build(gpu_, *layout);
    return {
        .description = std::move(description), .layout = std::move(layout), .handle = std::move(pipeline)};
}

void Tower::resize(vk::Extent2D extent) {
    depth_.emplace(createDepthBuffer(gpu_, depthFormat_, extent));
}

void Tower::begin(const Frame& frame, const OrbitCamera& camera) {
    viewOffset_ = views_.write(frame.slot, 0, bytesOf(describeView(camera, frame.extent)));
    const ObjectBlock floor = towerFloor();
    const std::uint32_t floorOffset = floorObjects_.write(frame.slot, 0, bytesOf(floor));

    beginRendering(frame, night, depth_.value());
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *floorPipeline_);
    views_.bind(frame.commands, *floorLayout_, viewSet, viewOffset_);
    floorObjects_.bind(frame.commands, *floorLayout_, /*setNumber=*/1, floorOffset);
    bindMesh(frame.commands, cube_);
    frame.commands.drawIndexed(cube_.indexCount, 1, 0, 0, 0);
}

// [begin switch]
void Tower::switchTo(const Frame& frame, const BlockPipeline& pipeline) const {
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline.handle);
    // The view was bound with the floor's pipeline layout. If this layout is not compatible, it has to be
    // bound again.
    if (compatibleSetCount(floorDescription_, pipeline.description) <= viewSet) {
        views_.bind(frame.commands, *pipeline.layout, viewSet, viewOffset_);
    }
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *pipeline.layout, samplerSet,
                                      samplerSet_, {});
    frame.commands.bindVertexBuffers(/*firstBinding=*/1, *blocks_.handle, vk::DeviceSize{0});
}
// [end switch]

void Tower::drawBlocks(const Frame& frame, std::uint32_t first, std::uint32_t count) const {
    frame.commands.drawIndexed(cube_.indexCount, /*instanceCount=*/count, 0, 0, /*firstInstance=*/first);
}

} // namespace steps
