#include "43_vulkan_1_4/poster.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "22_blending/blending.hpp"
#include "43_vulkan_1_4/image_descriptor.hpp"
#include "43_vulkan_1_4/techniques.hpp"
#include "shaders/combined.frag.h"
#include "shaders/panel.vert.h"

#include <algorithm>
#include <array>
#include <cstddef>

namespace steps {
namespace {

/// As in panel.vert.
struct PosterConstants {
    glm::mat4 worldToClip;
    glm::mat4 objectToWorld;
};

constexpr std::array posterRanges{
    vk::PushConstantRange{.stageFlags = vk::ShaderStageFlagBits::eVertex, .size = sizeof(PosterConstants)}};

// [begin look]
// Unlike a pipeline's binding, this one has a divisor, which must be 1 for data that changes with each
// vertex.
constexpr std::array posterBindings{
    vk::VertexInputBindingDescription2EXT{.binding = 0, .stride = sizeof(SolidVertex), .divisor = 1}};
constexpr std::array<vk::VertexInputAttributeDescription2EXT, 2> posterAttributes{{
    {.location = 0, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(SolidVertex, position)},
    {.location = 1, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(SolidVertex, uv)},
}};

DrawState stateFor(PosterLook look) {
    return {
        .bindings = posterBindings,
        .attributes = posterAttributes,
        .cullMode = look.oneSided ? vk::CullModeFlagBits::eBack : vk::CullModeFlagBits::eNone,
        .blend = look.glows ? blendAdd : overwrite,
    };
}
// [end look]

vk::raii::Pipeline createPosterPipeline(const Gpu& gpu, vk::PipelineLayout layout, vk::Format targetFormat,
                                        const DrawState& state) {
    const vk::VertexInputBindingDescription binding{.binding = 0, .stride = state.bindings[0].stride};
    std::vector<vk::VertexInputAttributeDescription> attributes;
    for (const vk::VertexInputAttributeDescription2EXT& given : state.attributes) {
        attributes.push_back({.location = given.location, .format = given.format, .offset = given.offset});
    }
    GraphicsPipelineBuilder builder;
    builder.vertexInput.setVertexBindingDescriptions(binding).setVertexAttributeDescriptions(attributes);
    builder.rasterization.cullMode = state.cullMode;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::panelVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::combinedFrag);
    builder.addColorAttachment(targetFormat, state.blend);
    return builder.build(gpu, layout);
}

} // namespace

Poster::Poster(const Gpu& gpu, vk::Format targetFormat, const Picture& picture)
    : picture_{uploadTexture(gpu, picture, vk::Format::eR8G8B8A8Srgb)},
      sampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, textureBindings}, set_{allocator_.allocate()}, square_{uploadSquare(gpu)},
      layout_{createPipelineLayout(gpu, std::array{allocator_.layout()}, posterRanges)} {
    writeImage(gpu, set_, /*binding=*/0, vk::DescriptorType::eCombinedImageSampler,
               {.sampler = *sampler_, .imageView = *picture_.texture.view, .imageLayout = picture_.layout});

    // [begin either]
    if (gpu.has(shaderObjects)) {
        shaders_ = createShaderPair(gpu, {.vertexSpirv = shaders::panelVert,
                                          .fragmentSpirv = shaders::combinedFrag,
                                          .sets = std::array{allocator_.layout()},
                                          .constants = posterRanges});
        return;
    }
    for (const bool oneSided : {false, true}) {
        for (const bool glows : {false, true}) {
            const PosterLook look{.oneSided = oneSided, .glows = glows};
            pipelines_.emplace(look, createPosterPipeline(gpu, *layout_, targetFormat, stateFor(look)));
        }
    }
    // [end either]
}

void Poster::record(const Frame& frame, const OrbitCamera& camera, PosterLook look) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    const glm::vec2 pixels{picture_.texture.image.extent.width, picture_.texture.image.extent.height};
    const PosterConstants constants{
        .worldToClip = camera.viewToClip(frame.extent) * camera.worldToView(),
        .objectToWorld = placeAt({}, {2.0f * pixels / std::max(pixels.x, pixels.y), 1}),
    };
    // [begin draw]
    beginRendering(commands, frame.view, frame.extent, night);
    if (shaders_) {
        bindShaderPair(commands, *shaders_);
        setDrawState(commands, frame.extent, stateFor(look));
    } else {
        commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipelines_.at(look));
        setViewportAndScissor(commands, frame.extent);
    }
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, /*firstSet=*/0, set_, {});
    commands.pushConstants<PosterConstants>(*layout_, vk::ShaderStageFlagBits::eVertex, 0, constants);
    bindMesh(commands, square_);
    commands.drawIndexed(square_.indexCount, 1, 0, 0, 0);
    commands.endRendering();
    // [end draw]
}

} // namespace steps
