#include "22_blending/averaging.hpp"

#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "19_textures/texture.hpp"
#include "shaders/average.frag.h"
#include "shaders/fullscreen.vert.h"

#include <array>

namespace steps {
namespace {

// [begin formats]
// A sum can pass 1, so it needs floats. Every GPU can blend 16-bit ones, but not 32-bit ones.
constexpr vk::Format accumulationFormat = vk::Format::eR16G16B16A16Sfloat;
constexpr vk::Format revealageFormat = vk::Format::eR16Sfloat;
// [end formats]

constexpr std::array averagingBindings{fragmentBinding(0, vk::DescriptorType::eCombinedImageSampler),
                                       fragmentBinding(1, vk::DescriptorType::eCombinedImageSampler)};

} // namespace

WeightedAverageOit::WeightedAverageOit(const Gpu& gpu, vk::Format targetFormat)
    : gpu_{gpu},
      sampler_{gpu.device, describeSampler(vk::Filter::eNearest, vk::SamplerAddressMode::eClampToEdge)},
      allocator_{gpu, averagingBindings}, set_{allocator_.allocate()},
      layout_{createPipelineLayout(gpu, std::array{allocator_.layout()})} {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::averageFrag);
    builder.addColorAttachment(targetFormat, blendOver);
    pipeline_ = builder.build(gpu, *layout_);
}

// [begin independent]
void WeightedAverageOit::addUntouched(GraphicsPipelineBuilder& builder) {
    builder.addColorAttachment(accumulationFormat, leaveAlone)
        .addColorAttachment(revealageFormat, leaveAlone);
}

void WeightedAverageOit::addGathering(GraphicsPipelineBuilder& builder) {
    builder.addColorAttachment(accumulationFormat, blendAdd)
        .addColorAttachment(revealageFormat, blendMultiply);
}
// [end independent]

// [begin resize]
void WeightedAverageOit::resize(vk::Extent2D extent) {
    constexpr auto usage = vk::ImageUsageFlagBits::eColorAttachment | vk::ImageUsageFlagBits::eSampled;
    accumulation_.emplace(
        createAttachment(gpu_, {.format = accumulationFormat, .extent = extent, .usage = usage}));
    revealage_.emplace(createAttachment(gpu_, {.format = revealageFormat, .extent = extent, .usage = usage}));
    writeTexture(gpu_, set_, 0, *accumulation_->view, *sampler_);
    writeTexture(gpu_, set_, 1, *revealage_->view, *sampler_);
}
// [end resize]

// [begin begin]
void WeightedAverageOit::begin(const Frame& frame, Color background, const Attachment& depth) const {
    // We must not clear them while the last frame's shader still reads them. Their contents may go.
    constexpr ImageUse lastFrame{.stages = sampled.stages, .layout = vk::ImageLayout::eUndefined};
    for (const Attachment* texture : {&accumulation_.value(), &revealage_.value()}) {
        recordBarrier(frame.commands,
                      transition(*texture->image.handle, wholeColorImage, lastFrame, blendTarget));
    }
    recordDepthBarrier(frame.commands, depth.image);

    std::array colors{colorAttachment(frame.view, background), colorAttachment(*accumulation_->view, {}),
                      colorAttachment(*revealage_->view, {.red = 1})};
    colors[1].clearValue.color.float32[3] = 0; // A sum starts from nothing, in alpha too.
    const vk::RenderingAttachmentInfo depthPart = depthAttachment(*depth.view);
    frame.commands.beginRendering({
        .renderArea = {.extent = frame.extent},
        .layerCount = 1,
        .colorAttachmentCount = static_cast<std::uint32_t>(colors.size()),
        .pColorAttachments = colors.data(),
        .pDepthAttachment = &depthPart,
    });
    setViewportAndScissor(frame.commands, frame.extent);
}
// [end begin]

// [begin end]
void WeightedAverageOit::end(const Frame& frame) const {
    const vk::raii::CommandBuffer& commands = frame.commands;
    commands.endRendering();
    // The second pass must not read the textures, or load the frame, until the first has stored them.
    for (const Attachment* texture : {&accumulation_.value(), &revealage_.value()}) {
        recordBarrier(commands, transition(*texture->image.handle, wholeColorImage, blendTarget, sampled));
    }
    recordBarrier(commands, transition(frame.image, wholeColorImage, blendTarget, blendTarget));

    vk::RenderingAttachmentInfo color = colorAttachment(frame.view, {});
    color.loadOp = vk::AttachmentLoadOp::eLoad;
    commands.beginRendering({
        .renderArea = {.extent = frame.extent},
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
    });
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, *layout_, 0, set_, {});
    commands.draw(3, 1, 0, 0);
    commands.endRendering();
}
// [end end]

} // namespace steps
