#include "challenge/bright_target.hpp"

#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"
#include "shaders/custom_resolve.frag.h"
#include "shaders/fullscreen.vert.h"

#include <array>

namespace steps {

BrightTarget::BrightTarget(const Gpu& gpu, vk::Format frameFormat)
    : gpu_{gpu},
      sampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, textureBindings}, set_{allocator_.allocate()},
      layout_{createPipelineLayout(gpu, std::array{allocator_.layout()})} {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::customResolveFrag);
    builder.addColorAttachment(frameFormat);
    pipeline_ = builder.build(gpu, *layout_);
}

void BrightTarget::resize(vk::Extent2D extent) {
    // A shader reads the samples after their pass, so the image cannot be transient.
    constexpr auto drawnAndRead = vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eSampled;
    light_.emplace(createAttachment(
        gpu_, {.format = format, .extent = extent, .usage = drawnAndRead, .samples = samples}));
    writeTexture(gpu_, set_, 0, *light_->view, *sampler_);
}

void BrightTarget::begin(const Frame& frame, Color background) const {
    // The samples must not be cleared while the last frame's resolve still reads them. Their contents may go.
    constexpr ImageUse lastResolve{.stages = sampled.stages};
    recordBarrier(frame.commands,
                  transition(*light_.value().image.handle, wholeColorImage, lastResolve, colorTarget));
    // This stores the samples, and resolves nothing.
    beginRendering(frame.commands, *light_->view, frame.extent, background);
    setViewportAndScissor(frame.commands, frame.extent);
}

void BrightTarget::end(const Frame& frame) const {
    frame.commands.endRendering();
    // The shader must not read the samples until they are stored.
    recordBarrier(frame.commands,
                  transition(*light_.value().image.handle, wholeColorImage, colorTarget, sampled));
    beginRendering(frame.commands, frame.view, frame.extent, {});
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, set_, {});
    frame.commands.draw(3, 1, 0, 0);
    frame.commands.endRendering();
}

} // namespace steps
