#include "shadow_map/shadows.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "19_textures/texture.hpp"
#include "20_mipmaps/transition.hpp"
#include "shaders/caster.vert.h"
#include "shaders/receiver.frag.h"
#include "shaders/receiver.vert.h"

#include <algorithm>
#include <array>
#include <cstddef>

namespace steps {
namespace {

struct Instance {
    glm::mat4 cubeToWorld;
    glm::vec3 color;
};

struct Constants {
    glm::mat4 worldToClip;
    glm::vec3 right;
    float reach;
    glm::vec3 up;
    float depth;
    glm::vec3 toward;
    std::uint32_t softness;
};

struct ShadowMap {
    Attachment attachment;
    vk::DescriptorSet set;
};

constexpr vk::Format mapFormat = vk::Format::eD16Unorm;
constexpr std::array mapBindings{fragmentBinding(0, vk::DescriptorType::eSampledImage)};

constexpr std::array<vk::VertexInputBindingDescription, 2> vertexBindings{{
    {.binding = 0, .stride = sizeof(SolidVertex)},
    {.binding = 1, .stride = sizeof(Instance), .inputRate = vk::VertexInputRate::eInstance},
}};

/// Those that the casters need come first.
constexpr std::array<vk::VertexInputAttributeDescription, 7> attributes{{
    {0, 0, vk::Format::eR32G32B32Sfloat, offsetof(SolidVertex, position)},
    {1, 1, vk::Format::eR32G32B32A32Sfloat, 0 * sizeof(glm::vec4)},
    {2, 1, vk::Format::eR32G32B32A32Sfloat, 1 * sizeof(glm::vec4)},
    {3, 1, vk::Format::eR32G32B32A32Sfloat, 2 * sizeof(glm::vec4)},
    {4, 1, vk::Format::eR32G32B32A32Sfloat, 3 * sizeof(glm::vec4)},
    {5, 0, vk::Format::eR32G32B32Sfloat, offsetof(SolidVertex, normal)},
    {6, 1, vk::Format::eR32G32B32Sfloat, offsetof(Instance, color)},
}};
constexpr std::uint32_t casterAttributeCount = 5;

Buffer uploadInstances(const Gpu& gpu, std::span<const Block> blocks) {
    // A buffer cannot be empty, even where the yard is.
    std::vector<Instance> instances(std::max<std::size_t>(blocks.size(), 1));
    std::ranges::transform(blocks, instances.begin(), [](const Block& block) {
        return Instance{.cubeToWorld = block.cubeToWorld(), .color = block.color};
    });
    return uploadVertices(gpu, std::as_bytes(std::span{instances}));
}

ShadowMap createMap(const Gpu& gpu, std::uint32_t side, vk::DescriptorSet set) {
    using enum vk::ImageUsageFlagBits;
    Attachment attachment = createAttachment(
        gpu, {.format = mapFormat, .extent = {side, side}, .usage = eDepthStencilAttachment | eSampled});
    writeSampledImage(gpu, set, 0, *attachment.view);
    return {.attachment = std::move(attachment), .set = set};
}

GraphicsPipelineBuilder blockPipeline(std::span<const std::uint32_t> vertexShader, vk::Format depthFormat) {
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(vertexBindings)
        .setVertexAttributeDescriptions(attributes);
    builder.depthFormat = depthFormat;
    builder.depthStencil = nearestWins;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, vertexShader);
    return builder;
}

vk::raii::Pipeline createCasterPipeline(const Gpu& gpu, vk::PipelineLayout layout) {
    GraphicsPipelineBuilder builder = blockPipeline(shaders::casterVert, mapFormat);
    builder.vertexInput.vertexAttributeDescriptionCount = casterAttributeCount;
    // The map holds heights, so the greatest is the nearest. Its first row is the lowest, which mirrors it.
    builder.depthStencil.depthCompareOp = vk::CompareOp::eGreater;
    builder.rasterization.frontFace = vk::FrontFace::eClockwise;
    return builder.build(gpu, layout);
}

void recordMapPass(const vk::raii::CommandBuffer& commands, const Attachment& map,
                   const std::function<void()>& drawCasters) {
    constexpr ImageUse drawn{
        .stages =
            vk::PipelineStageFlagBits2::eEarlyFragmentTests | vk::PipelineStageFlagBits2::eLateFragmentTests,
        .access = vk::AccessFlagBits2::eDepthStencilAttachmentRead |
                  vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
        .layout = vk::ImageLayout::eDepthAttachmentOptimal,
    };
    const vk::ImageSubresourceRange range = layerRange(0).setAspectMask(vk::ImageAspectFlagBits::eDepth);
    const vk::RenderingAttachmentInfo target =
        depthAttachment(*map.view, /*farthest=*/0).setStoreOp(vk::AttachmentStoreOp::eStore);

    // Each slot has its own map, and the slot's fence has already waited for the last reads of it.
    recordBarrier(commands, transition(*map.image.handle, range, {}, drawn));
    commands.beginRendering(
        {.renderArea = {.extent = map.image.extent}, .layerCount = 1, .pDepthAttachment = &target});
    setViewportAndScissor(commands, map.image.extent);
    drawCasters();
    commands.endRendering();
    recordBarrier(commands, transition(*map.image.handle, range, drawn, sampled));
}

} // namespace

void showYard(const Gpu& gpu, FrameLoop& loop, const Yard& yard,
              const std::function<OrbitCamera()>& readCamera) {
    const Mesh cube = uploadCube(gpu);
    const Buffer instances = uploadInstances(gpu, yard.blocks);
    SetAllocator sets{gpu, mapBindings};
    std::vector<ShadowMap> maps;
    while (maps.size() < loop.framesInFlight()) {
        maps.push_back(createMap(gpu, yard.mapSide, sets.allocate()));
    }

    const vk::PushConstantRange range = pushRange(
        vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment, 0, sizeof(Constants));
    const vk::raii::PipelineLayout layout =
        createPipelineLayout(gpu, std::array{sets.layout()}, std::array{range});
    const vk::Format depthFormat = chooseDepthFormat(gpu);
    const vk::raii::Pipeline caster = createCasterPipeline(gpu, *layout);
    const vk::raii::Pipeline receiver =
        blockPipeline(shaders::receiverVert, depthFormat)
            .addShader(vk::ShaderStageFlagBits::eFragment, shaders::receiverFrag)
            .addColorAttachment(loop.format())
            .build(gpu, *layout);
    std::optional<Attachment> depth;

    const auto resize = [&](vk::Extent2D extent) {
        depth.emplace(createDepthBuffer(gpu, depthFormat, extent));
    };
    const auto draw = [&](const Frame& frame) {
        const vk::raii::CommandBuffer& commands = frame.commands;
        const OrbitCamera camera = readCamera();
        const Sun sun = yard.sunAt(frame.seconds);
        const Constants constants{
            .worldToClip = camera.viewToClip(frame.extent) * camera.worldToView(),
            .right = sun.right,
            .reach = yard.reach,
            .up = sun.up,
            .depth = yard.depth,
            .toward = sun.toward,
            .softness = yard.softness,
        };
        push(commands, *layout, range, bytesOf(constants));
        bindMesh(commands, cube);
        commands.bindVertexBuffers(1, *instances.handle, vk::DeviceSize{0});
        const auto drawBlocks = [&](vk::Pipeline pipeline) {
            commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
            commands.drawIndexed(cube.indexCount, static_cast<std::uint32_t>(yard.blocks.size()), 0, 0, 0);
        };

        const ShadowMap& map = maps[frame.slot];
        recordMapPass(commands, map.attachment, [&] { drawBlocks(*caster); });
        beginRendering(frame, clearSky, *depth);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, 0, map.set, {});
        drawBlocks(*receiver);
        commands.endRendering();
    };
    loop.run({.resize = resize, .draw = draw});
}

} // namespace steps
