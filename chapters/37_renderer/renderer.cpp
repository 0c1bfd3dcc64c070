#include "37_renderer/renderer.hpp"

#include "20_mipmaps/mipmaps.hpp"
#include "21_image_views/sky.hpp"
#include "21_image_views/views.hpp"
#include "shaders/backdrop.frag.h"
#include "shaders/backdrop.vert.h"
#include "shaders/model_pbr.frag.h"
#include "shaders/model_pbr.vert.h"

#include <cstddef>

namespace steps {
namespace {

constexpr vk::Format skyFormat = vk::Format::eR8G8B8A8Srgb;

constexpr std::array lightingBindings{fragmentBinding(0, vk::DescriptorType::eCombinedImageSampler),
                                      fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler)};

constexpr std::array<vk::VertexInputAttributeDescription, 6> pbrAttributes{{
    {.location = 0, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(ModelVertex, position)},
    {.location = 1, .format = vk::Format::eR32G32B32Sfloat, .offset = offsetof(ModelVertex, normal)},
    {.location = 2, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(ModelVertex, uv)},
    {.location = 3, .format = vk::Format::eR32G32B32A32Sfloat, .offset = offsetof(ModelVertex, color)},
    {.location = 4, .format = vk::Format::eR16G16B16A16Snorm, .offset = offsetof(ModelVertex, tangent)},
    {.location = 5, .format = vk::Format::eR32G32Sfloat, .offset = offsetof(ModelVertex, occlusionUv)},
}};

/// The state of modelPipeline(), with a vertex shader that reads all of ModelVertex.
GraphicsPipelineBuilder pbrPipeline(Topology topology, AlphaMode alphaMode) {
    const GraphicsPipelineBuilder basic = modelPipeline(topology, alphaMode);
    GraphicsPipelineBuilder builder;
    builder.inputAssembly = basic.inputAssembly;
    builder.depthStencil = basic.depthStencil;
    builder.dynamicStates = basic.dynamicStates;
    builder.vertexInput = basic.vertexInput;
    builder.vertexInput.setVertexAttributeDescriptions(pbrAttributes);
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::modelPbrVert);
    return builder;
}

} // namespace

Renderer::Renderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t samples)
    : target_{gpu, ToneMapper::hdrFormat, samples}, views_{gpu, sizeof(LightingBlock), 3, framesInFlight},
      sky_{paintSky(gpu, 128)},
      skyView_{createImageView(gpu, sky_, {.type = vk::ImageViewType::eCube, .format = skyFormat})},
      skySampler_{gpu.device, describeMipSampler(gpu, skyFormat, vk::SamplerAddressMode::eClampToEdge)},
      shadowSampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, lightingBindings}, lightingSet_{allocator_.allocate()},
      models_{gpu, target_, ToneMapper::hdrFormat, {views_.layout(), allocator_.layout(), views_.layout()}},
      shadowMap_{gpu, models_.layout()}, toneMapper_{gpu, targetFormat} {
    models_.setPipelineRecipe(pbrPipeline);
    writeTexture(gpu, lightingSet_, 0, *skyView_, *skySampler_);
    writeTexture(gpu, lightingSet_, 1, shadowMap_.view(), *shadowSampler_);

    // The sky has a depth of 1, so it passes this test only where nothing has been drawn.
    GraphicsPipelineBuilder builder;
    builder.depthStencil = {.depthTestEnable = VK_TRUE, .depthCompareOp = vk::CompareOp::eLessOrEqual};
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::backdropVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::backdropFrag);
    fit(builder);
    skyPipeline_ = builder.build(gpu, layout());
}

ModelId Renderer::add(const Model& model, std::span<const std::uint32_t> fragmentShader) {
    const ModelId id = models_.add(model, fragmentShader.empty() ? shaders::modelPbrFrag : fragmentShader);
    lights_.add(model);
    return id;
}

void Renderer::resize(vk::Extent2D extent) {
    target_.resize(extent);
    toneMapper_.resize(extent);
}

void Renderer::fit(GraphicsPipelineBuilder& builder,
                   const vk::PipelineColorBlendAttachmentState& blend) const {
    builder.addColorAttachment(ToneMapper::hdrFormat, blend);
    target_.fit(builder);
}

} // namespace steps
