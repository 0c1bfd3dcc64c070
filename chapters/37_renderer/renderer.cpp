#include "37_renderer/renderer.hpp"

#include "20_mipmaps/mipmaps.hpp"
#include "21_image_views/sky.hpp"
#include "21_image_views/views.hpp"
#include "shaders/backdrop.frag.h"
#include "shaders/backdrop.vert.h"
#include "shaders/model_pbr.frag.h"

namespace steps {
namespace {

constexpr vk::Format skyFormat = vk::Format::eR8G8B8A8Srgb;

constexpr std::array lightingBindings{fragmentBinding(0, vk::DescriptorType::eCombinedImageSampler),
                                      fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler)};

} // namespace

Renderer::Renderer(const Gpu& gpu, vk::Format targetFormat, std::size_t framesInFlight, std::uint32_t samples)
    : target_{gpu, ToneMapper::hdrFormat, samples}, views_{gpu, sizeof(ViewBlock), 2, framesInFlight},
      sky_{paintSky(gpu, 128)},
      skyView_{createImageView(gpu, sky_, {.type = vk::ImageViewType::eCube, .format = skyFormat})},
      skySampler_{gpu.device, describeMipSampler(gpu, skyFormat, vk::SamplerAddressMode::eClampToEdge)},
      shadowSampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, lightingBindings}, lightingSet_{allocator_.allocate()},
      models_{gpu, target_, ToneMapper::hdrFormat, {views_.layout(), allocator_.layout(), views_.layout()}},
      shadowMap_{gpu, models_.layout()}, toneMapper_{gpu, targetFormat} {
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
    return models_.add(model, fragmentShader.empty() ? shaders::modelPbrFrag : fragmentShader);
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
