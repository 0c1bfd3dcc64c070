#include "shadow_map/shadows.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "18_depth_stencil/depth.hpp"
#include "19_textures/texture.hpp"
#include "20_mipmaps/transition.hpp"
#include "shaders/caster.vert.h"   // shaders::casterVert
#include "shaders/receiver.frag.h" // shaders::receiverFrag
#include "shaders/receiver.vert.h" // shaders::receiverVert

#include <array>

namespace steps {
namespace {

// [begin helpers]
/// The one depth format that every GPU can both draw to and sample.
constexpr vk::Format mapFormat = vk::Format::eD16Unorm;

struct FrameBlock {
    glm::mat4 worldToClip;
    glm::mat4 worldToMap;
    glm::vec3 towardSun;
    /// How far along its normal a point is looked up.
    float lift = 0;
    float softness = 0;
};

struct BlockConstants {
    glm::mat4 cubeToWorld;
    glm::vec4 color;
};

/// To the sun's clip space. Like a camera's, it has y pointing down and a depth of 0 nearest, so the same
/// faces are culled.
glm::mat4 worldToMap(const Yard& yard, const Sun& sun) {
    const glm::mat4 rows{glm::vec4{sun.right / yard.reach, 0}, glm::vec4{-sun.up / yard.reach, 0},
                         glm::vec4{-sun.toward / (2 * yard.depth), 0.5f}, glm::vec4{0, 0, 0, 1}};
    return glm::transpose(rows);
}

FrameBlock describeFrame(const Yard& yard, const OrbitCamera& camera, const Frame& frame) {
    const Sun sun = yard.sunAt(frame.seconds);
    const float texel = 2 * yard.reach / static_cast<float>(yard.mapSide);
    return {
        .worldToClip = camera.viewToClip(frame.extent) * camera.worldToView(),
        .worldToMap = worldToMap(yard, sun),
        .towardSun = sun.toward,
        .lift = static_cast<float>(yard.softness + 1) * texel,
        .softness = static_cast<float>(yard.softness),
    };
}

/// It reads the first `attributeCount` of a vertex's position and normal.
vk::raii::Pipeline buildForCubes(const Gpu& gpu, GraphicsPipelineBuilder builder,
                                 std::uint32_t attributeCount, vk::PipelineLayout layout) {
    const vk::VertexInputBindingDescription binding{.binding = 0, .stride = sizeof(SolidVertex)};
    const std::array<vk::VertexInputAttributeDescription, 2> attributes{{
        {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, position)},
        {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(SolidVertex, normal)},
    }};
    builder.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(attributes);
    builder.vertexInput.vertexAttributeDescriptionCount = attributeCount;
    builder.depthStencil = nearestWins;
    return builder.build(gpu, layout);
}

/// Depth needs no fragment shader.
vk::raii::Pipeline createCasterPipeline(const Gpu& gpu, vk::PipelineLayout layout) {
    GraphicsPipelineBuilder builder;
    builder.depthFormat = mapFormat;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::casterVert);
    return buildForCubes(gpu, builder, 1, layout);
}

vk::raii::Pipeline createReceiverPipeline(const Gpu& gpu, vk::Format color, vk::PipelineLayout layout) {
    GraphicsPipelineBuilder builder;
    builder.depthFormat = chooseDepthFormat(gpu);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::receiverVert)
        .addShader(vk::ShaderStageFlagBits::eFragment, shaders::receiverFrag)
        .addColorAttachment(color);
    return buildForCubes(gpu, builder, 2, layout);
}

/// Runs `draw` in a pass that has the map for its only attachment, and leaves the map `sampled`.
void recordMap(const vk::raii::CommandBuffer& commands, const Attachment& map,
               const std::function<void()>& draw) {
    constexpr vk::ImageSubresourceRange wholeMap{
        .aspectMask = vk::ImageAspectFlagBits::eDepth, .levelCount = 1, .layerCount = 1};
    constexpr ImageUse drawn{
        .stages =
            vk::PipelineStageFlagBits2::eEarlyFragmentTests | vk::PipelineStageFlagBits2::eLateFragmentTests,
        .access = vk::AccessFlagBits2::eDepthStencilAttachmentRead |
                  vk::AccessFlagBits2::eDepthStencilAttachmentWrite,
        .layout = vk::ImageLayout::eDepthAttachmentOptimal,
    };
    vk::RenderingAttachmentInfo depth = depthAttachment(*map.view);
    depth.storeOp = vk::AttachmentStoreOp::eStore;

    // This frame must not clear the map while the last frame's fragments still read it.
    recordBarrier(commands, transition(*map.image.handle, wholeMap, {.stages = sampled.stages}, drawn));
    commands.beginRendering(
        {.renderArea = {.extent = map.image.extent}, .layerCount = 1, .pDepthAttachment = &depth});
    setViewportAndScissor(commands, map.image.extent);
    draw();
    commands.endRendering();
    // No fragment may read it until it is written.
    recordBarrier(commands, transition(*map.image.handle, wholeMap, drawn, sampled));
}
// [end helpers]

} // namespace

void showYard(const Gpu& gpu, FrameLoop& loop, const Yard& yard,
              const std::function<OrbitCamera()>& readCamera) {
    // [begin show]
    const Mesh cube = uploadCube(gpu);
    const Attachment map = createAttachment(
        gpu, {.format = mapFormat,
              .extent = {.width = yard.mapSide, .height = yard.mapSide},
              .usage = vk::ImageUsageFlagBits::eDepthStencilAttachment | vk::ImageUsageFlagBits::eSampled});
    const vk::raii::Sampler sampler{
        gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)};
    SetAllocator sets{gpu, textureBindings};
    const vk::DescriptorSet mapSet = sets.allocate();
    writeTexture(gpu, mapSet, 0, *map.view, *sampler);

    const UniformRanges frames{gpu, sizeof(FrameBlock), 1, loop.framesInFlight()};
    const vk::PushConstantRange range =
        pushRange(vk::ShaderStageFlagBits::eVertex, 0, sizeof(BlockConstants));
    const vk::raii::PipelineLayout layout =
        createPipelineLayout(gpu, std::array{frames.layout(), sets.layout()}, std::span{&range, 1});
    const vk::raii::Pipeline caster = createCasterPipeline(gpu, *layout);
    const vk::raii::Pipeline receiver = createReceiverPipeline(gpu, loop.format(), *layout);

    const auto drawBlocks = [&](const vk::raii::CommandBuffer& commands, vk::Pipeline pipeline) {
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
        bindMesh(commands, cube);
        for (const Block& block : yard.blocks) {
            push(commands, *layout, range, bytesOf(BlockConstants{block.cubeToWorld(), {block.color, 1}}));
            commands.drawIndexed(cube.indexCount, 1, 0, 0, 0);
        }
    };
    std::optional<Attachment> depth;
    const auto resize = [&](vk::Extent2D extent) {
        depth.emplace(createDepthBuffer(gpu, chooseDepthFormat(gpu), extent));
    };
    const auto draw = [&](const Frame& frame) {
        const FrameBlock block = describeFrame(yard, readCamera(), frame);
        frames.bind(frame.commands, *layout, 0, frames.write(frame.slot, 0, bytesOf(block)));
        recordMap(frame.commands, map, [&] { drawBlocks(frame.commands, *caster); });

        beginRendering(frame, clearSky, depth.value());
        frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout, 1, mapSet, {});
        drawBlocks(frame.commands, *receiver);
        frame.commands.endRendering();
    };
    loop.run({.resize = resize, .draw = draw});
    // [end show]
}

} // namespace steps
