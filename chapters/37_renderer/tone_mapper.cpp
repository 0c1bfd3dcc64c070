#include "37_renderer/tone_mapper.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "16_push_constants/constants.hpp"
#include "19_textures/texture.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/tone.frag.h"

namespace steps {

ToneMapper::ToneMapper(const Gpu& gpu, vk::Format targetFormat)
    : gpu_{gpu},
      sampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, textureBindings}, set_{allocator_.allocate()},
      layout_{createPipelineLayout(
          gpu, std::array{allocator_.layout()},
          std::array{pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(ToneConstants))})} {
    pipeline_ = GraphicsPipelineBuilder{}
                    .addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert)
                    .addShader(vk::ShaderStageFlagBits::eFragment, shaders::toneFrag)
                    .addColorAttachment(targetFormat)
                    .build(gpu, *layout_);
}

// [begin resize]
void ToneMapper::resize(vk::Extent2D extent) {
    const vk::ImageUsageFlags usage =
        vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eSampled;
    hdr_.emplace(createAttachment(gpu_, {.format = hdrFormat, .extent = extent, .usage = usage}));
    writeTexture(gpu_, set_, 0, *hdr_->view, *sampler_);
}
// [end resize]

} // namespace steps
