#include "35_profiling/overlay.hpp"

#include "08_synchronization/transition.hpp"
#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "22_blending/blending.hpp"
#include "common/glm.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/mist.frag.h"
#include "shaders/mist_printing.frag.h"

namespace steps {
namespace {

struct MistConstants {
    glm::vec2 size;
    float seconds = 0;
    std::uint32_t layers = 0;
};

} // namespace

void beginOverlay(const Frame& frame) {
    // This pass must not load the image until the one before has stored it.
    recordBarrier(frame.commands, transition(frame.image, wholeColorImage, colorTarget, blendTarget));
    vk::RenderingAttachmentInfo color = colorAttachment(frame.view, {});
    color.loadOp = vk::AttachmentLoadOp::eLoad;
    frame.commands.beginRendering({.renderArea = {.extent = frame.extent},
                                   .layerCount = 1,
                                   .colorAttachmentCount = 1,
                                   .pColorAttachments = &color});
    setViewportAndScissor(frame.commands, frame.extent);
}

Mist::Mist(const Gpu& gpu, vk::Format targetFormat, bool printing)
    : range_{pushRange(vk::ShaderStageFlagBits::eFragment, 0, sizeof(MistConstants))},
      layout_{createPipelineLayout(gpu, {}, std::array{range_})} {
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment,
                      printing ? shaders::mistPrintingFrag : shaders::mistFrag);
    builder.addColorAttachment(targetFormat, blendOver);
    pipeline_ = builder.build(gpu, *layout_);
}

void Mist::record(const Frame& frame, std::uint32_t layers) const {
    const MistConstants constants{.size = {frame.extent.width, frame.extent.height},
                                  .seconds = static_cast<float>(frame.seconds),
                                  .layers = layers};
    beginOverlay(frame);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    push(frame.commands, *layout_, range_, bytesOf(constants));
    frame.commands.draw(3, 1, 0, 0);
    frame.commands.endRendering();
}

} // namespace steps
