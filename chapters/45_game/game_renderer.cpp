#include "45_game/game_renderer.hpp"

#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "15_vertex_buffers/mesh.hpp"
#include "16_push_constants/constants.hpp"
#include "19_textures/texture.hpp"
#include "22_blending/blending.hpp"
#include "27_storage_buffers/storage.hpp"
#include "common/error.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/game_finish.frag.h"
#include "shaders/game_hud.frag.h"
#include "shaders/game_hud.vert.h"
#include "shaders/game_model.frag.h"
#include "shaders/game_model.vert.h"
#include "shaders/game_sky.frag.h"
#include "shaders/game_sky.vert.h"
#include "shaders/game_sprite.frag.h"
#include "shaders/game_sprite.vert.h"

#include <cmath>

namespace steps::game {
namespace {

constexpr vk::Format hdrFormat = vk::Format::eR16G16B16A16Sfloat;
constexpr auto graphics = vk::PipelineBindPoint::eGraphics;

constexpr std::array listBindings{
    bindingFor(vk::ShaderStageFlagBits::eVertex, 0, vk::DescriptorType::eStorageBuffer),
    bindingFor(vk::ShaderStageFlagBits::eVertex, 1, vk::DescriptorType::eStorageBuffer),
    bindingFor(vk::ShaderStageFlagBits::eVertex, 2, vk::DescriptorType::eStorageBuffer),
};
constexpr std::array imageBindings{fragmentBinding(0, vk::DescriptorType::eCombinedImageSampler),
                                   fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler)};

constexpr vk::VertexInputBindingDescription vertexBinding{.binding = 0, .stride = sizeof(GameVertex)};
constexpr std::array<vk::VertexInputAttributeDescription, 4> vertexAttributes{{
    {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(GameVertex, position)},
    {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(GameVertex, normal)},
    {.location = 2, .format = vk::Format::eR32G32B32A32Sfloat, .offset = offsetof(GameVertex, color)},
    {.location = 3, .format = vk::Format::eR32Uint, .offset = offsetof(GameVertex, joint)},
}};

/// The push constants of game_model.vert.
struct BoneRange {
    std::uint32_t firstBone = 0;
    std::uint32_t jointCount = 0;
};

constexpr vk::PushConstantRange bonePushRange{.stageFlags = vk::ShaderStageFlagBits::eVertex,
                                              .size = sizeof(BoneRange)};

GraphicsPipelineBuilder withShaders(std::span<const std::uint32_t> vertex,
                                    std::span<const std::uint32_t> fragment) {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, vertex);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, fragment);
    builder.rasterization.cullMode = vk::CullModeFlagBits::eNone;
    return builder;
}

/// Copies a list into a buffer, and flushes it. It throws an Error if the list does not fit.
void writeList(const Buffer& buffer, std::span<const std::byte> bytes, vk::DeviceSize offset = 0) {
    if (offset + bytes.size() > buffer.size) {
        throw Error{"the scene has too many bones, sprites or quads. Raise listCapacity in scene.hpp."};
    }
    if (!bytes.empty()) {
        buffer.memory.write(bytes, offset);
    }
}

} // namespace

GameRenderer::GameRenderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight,
                           std::uint32_t samples)
    : gpu_{gpu}, target_{gpu, hdrFormat, samples},
      // With the level at middle gray, the exposure is 1.
      level_{
          uploadBuffer(gpu, bytesOf(std::log2(0.18f)), vk::BufferUsageFlagBits::eStorageBuffer, computing)},
      bloom_{gpu, level_},
      sampler_{gpu.device, describeSampler(vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge)},
      blocks_{gpu, sizeof(SceneBlock), 1, framesInFlight}, listSets_{gpu, listBindings},
      imageSets_{gpu, imageBindings}, imageSet_{imageSets_.allocate()},
      layout_{createPipelineLayout(gpu, std::array{blocks_.layout(), listSets_.layout(), imageSets_.layout()},
                                   std::array{bonePushRange})} {
    for (std::size_t model = 0; model < modelCount; ++model) {
        const std::vector<GameVertex> vertices = makeModel(static_cast<ModelName>(model));
        meshes_.push_back(uploadVertices(gpu, std::as_bytes(std::span{vertices})));
    }
    const auto createList = [&](vk::DescriptorSet set, std::uint32_t binding, std::size_t itemSize) {
        Buffer list =
            createBuffer(gpu, listCapacity * itemSize, vk::BufferUsageFlagBits::eStorageBuffer, cpuWrites);
        writeStorageBuffer(gpu, set, binding, list);
        return list;
    };
    // The CPU writes the next frame's lists while the GPU still reads the last ones.
    while (lists_.size() < framesInFlight) {
        const vk::DescriptorSet set = listSets_.allocate();
        lists_.push_back({.bones = createList(set, 0, sizeof(Bone)),
                          .sprites = createList(set, 1, sizeof(Sprite)),
                          .hud = createList(set, 2, sizeof(HudQuad)),
                          .set = set});
    }
    buildPipelines(targetFormat);
}

void GameRenderer::buildPipelines(vk::Format targetFormat) {
    const auto forScene = [&](GraphicsPipelineBuilder builder, vk::PipelineDepthStencilStateCreateInfo depth,
                              const vk::PipelineColorBlendAttachmentState& blending) {
        target_.fit(builder);
        builder.depthStencil = depth;
        return builder.addColorAttachment(hdrFormat, blending).build(gpu_, *layout_);
    };
    GraphicsPipelineBuilder models = withShaders(shaders::gameModelVert, shaders::gameModelFrag);
    models.rasterization.cullMode = vk::CullModeFlagBits::eBack;
    models.vertexInput.setVertexBindingDescriptions(vertexBinding);
    models.vertexInput.setVertexAttributeDescriptions(vertexAttributes);
    modelPipeline_ = forScene(models, nearestWins, overwrite);
    skyPipeline_ =
        forScene(withShaders(shaders::gameSkyVert, shaders::gameSkyFrag),
                 {.depthTestEnable = VK_TRUE, .depthCompareOp = vk::CompareOp::eLessOrEqual}, overwrite);
    spritePipeline_ =
        forScene(withShaders(shaders::gameSpriteVert, shaders::gameSpriteFrag), hidesNothing, blendOver);
    finishPipeline_ = withShaders(shaders::fullscreenVert, shaders::gameFinishFrag)
                          .addColorAttachment(targetFormat)
                          .build(gpu_, *layout_);
    hudPipeline_ = withShaders(shaders::gameHudVert, shaders::gameHudFrag)
                       .addColorAttachment(targetFormat, blendOver)
                       .build(gpu_, *layout_);
}

void GameRenderer::resize(vk::Extent2D extent) {
    const vk::ImageUsageFlags usage =
        vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eSampled;
    hdr_.emplace(createAttachment(gpu_, {.format = hdrFormat, .extent = extent, .usage = usage}));
    target_.resize(extent);
    bloom_.watch(*hdr_->view, extent);
    writeTexture(gpu_, imageSet_, 0, *hdr_->view, *sampler_);
    writeTexture(gpu_, imageSet_, 1, *bloom_.glow().view, *sampler_);
}

// [begin models]
void GameRenderer::drawModels(const Frame& frame, const Scene& scene) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    commands.bindPipeline(graphics, *modelPipeline_);
    std::uint32_t firstBone = 0;
    for (std::size_t model = 0; model < modelCount; ++model) {
        const std::span<const Bone> bones = scene.bones[model];
        writeList(lists_[frame.slot].bones, std::as_bytes(bones), firstBone * sizeof(Bone));

        const auto boneCount = static_cast<std::uint32_t>(bones.size());
        const auto vertexCount = static_cast<std::uint32_t>(meshes_[model].size / sizeof(GameVertex));
        push(commands, *layout_, bonePushRange, bytesOf(BoneRange{firstBone, jointCounts[model]}));
        commands.bindVertexBuffers(/*firstBinding=*/0, *meshes_[model].handle, vk::DeviceSize{0});
        commands.draw(vertexCount, /*instanceCount=*/boneCount / jointCounts[model], 0, 0);
        firstBone += boneCount;
    }
}
// [end models]

// [begin frame]
void GameRenderer::record(const Frame& frame, const Scene& scene) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    const Lists& lists = lists_[frame.slot];
    writeList(lists.sprites, std::as_bytes(std::span{scene.sprites}));
    writeList(lists.hud, std::as_bytes(std::span{scene.hud}));
    blocks_.bind(commands, *layout_, /*setNumber=*/0, blocks_.write(frame.slot, 0, bytesOf(scene.block)));
    commands.bindDescriptorSets(graphics, *layout_, /*firstSet=*/1, lists.set, {});
    const auto drawInstances = [&](const vk::raii::Pipeline& pipeline, std::uint32_t vertices,
                                   std::size_t count) {
        commands.bindPipeline(graphics, *pipeline);
        commands.draw(vertices, static_cast<std::uint32_t>(count), 0, 0);
    };

    // The HDR image must not be cleared while the last frame still samples it.
    const vk::Image hdr = *hdr_.value().image.handle;
    recordBarrier(commands,
                  transition(hdr, wholeColorImage, {.stages = sampledByShaders.stages}, blendTarget));
    target_.begin({.commands = commands, .image = hdr, .view = *hdr_->view, .extent = frame.extent}, night,
                  {.extent = frame.extent});
    drawModels(frame, scene);
    drawInstances(skyPipeline_, 3, 1);
    drawInstances(spritePipeline_, 6, scene.sprites.size());
    commands.endRendering();

    // Neither the bloom nor the last pass may sample it until it has been drawn.
    recordBarrier(commands, transition(hdr, wholeColorImage, colorTarget, sampledByShaders));
    bloom_.record(commands);

    beginRendering(commands, frame.view, frame.extent, night);
    commands.bindDescriptorSets(graphics, *layout_, /*firstSet=*/2, imageSet_, {});
    drawInstances(finishPipeline_, 3, 1);
    drawInstances(hudPipeline_, 6, scene.hud.size());
    commands.endRendering();
}
// [end frame]

} // namespace steps::game
