#include "37_renderer/tone_pass.hpp"

#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "19_textures/texture.hpp"
#include "22_blending/blending.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/tone.frag.h"

#include <cmath>

namespace steps {
namespace {

struct ToneConstants {
    float exposure = 1;
    vk::Bool32 toneMapping = VK_TRUE;
};

} // namespace

TonePass::TonePass(const Gpu& gpu, vk::Format targetFormat)
    : gpu_{gpu},
      sampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, textureBindings}, set_{allocator_.allocate()},
      range_{pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(ToneConstants))},
      layout_{createPipelineLayout(gpu, std::array{allocator_.layout()}, std::array{range_})} {
    pipeline_ = GraphicsPipelineBuilder{}
                    .addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert)
                    .addShader(vk::ShaderStageFlagBits::eFragment, shaders::toneFrag)
                    .addColorAttachment(targetFormat)
                    .build(gpu, *layout_);
}

void TonePass::resize(vk::Extent2D extent) {
    const vk::ImageUsageFlags usage =
        vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eSampled;
    light_.emplace(createAttachment(gpu_, {.format = lightFormat, .extent = extent, .usage = usage}));
    writeTexture(gpu_, set_, 0, *light_->view, *sampler_);
}

// [begin redirect]
Frame TonePass::redirect(const Frame& frame) const {
    Frame redirected = frame;
    redirected.image = *light_.value().image.handle;
    redirected.view = *light_->view;
    // The scene must not be drawn while the last frame's tone mapping still reads it.
    recordBarrier(frame.commands,
                  transition(redirected.image, wholeColorImage, {.stages = sampled.stages}, blendTarget));
    return redirected;
}
// [end redirect]

void TonePass::record(const Frame& frame, float stops, bool toneMapping) const {
    // The light must not be read until it is drawn and resolved.
    recordBarrier(frame.commands,
                  transition(*light_.value().image.handle, wholeColorImage, colorTarget, sampled));
    beginRendering(frame.commands, frame.view, frame.extent, night);
    setViewportAndScissor(frame.commands, frame.extent);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, set_, {});
    push(frame.commands, *layout_, range_, bytesOf(ToneConstants{std::exp2(stops), toneMapping}));
    frame.commands.draw(3, 1, 0, 0);
    frame.commands.endRendering();
}

} // namespace steps
