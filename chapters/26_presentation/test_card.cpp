#include "26_presentation/test_card.hpp"

#include "12_descriptors/descriptors.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/constants.hpp"
#include "common/glm.hpp"
#include "shaders/card.frag.h"
#include "shaders/card.vert.h"

#include <array>
#include <cmath>

namespace steps {
namespace {

// As in card.glsl.
struct CardConstants {
    glm::uvec2 size;
    std::uint32_t quarterTurns = 0;
    std::uint32_t barColumn = 0;
    float backgroundAlpha = 1;
    vk::Bool32 premultiplies = VK_TRUE;
};

} // namespace

TestCard::TestCard(const Gpu& gpu, vk::Format targetFormat, Encoding encoding)
    : range_{pushRange(vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment, 0,
                       sizeof(CardConstants))},
      layout_{createPipelineLayout(gpu, {}, std::array{range_})} {
    Specialization constants;
    constants.set(0, static_cast<std::uint32_t>(encoding));
    const vk::SpecializationInfo info = constants.info();
    GraphicsPipelineBuilder builder;
    builder.addShader(vk::ShaderStageFlagBits::eVertex, shaders::cardVert);
    builder.addShader(vk::ShaderStageFlagBits::eFragment, shaders::cardFrag, &info);
    builder.addColorAttachment(targetFormat);
    pipeline_ = builder.build(gpu, *layout_);
}

void TestCard::record(const Frame& frame, const SwapchainPlan& plan, float backgroundAlpha) const {
    // [begin upright]
    // The viewport has the size of the rotated image. Layout and aspect ratios need the size that the user
    // sees.
    const std::uint32_t turns = quarterTurnsOf(plan.transform);
    const glm::uvec2 size = turns % 2 == 0 ? glm::uvec2{frame.extent.width, frame.extent.height}
                                           : glm::uvec2{frame.extent.height, frame.extent.width};
    // [end upright]
    const CardConstants constants{
        .size = size,
        .quarterTurns = turns,
        .barColumn = static_cast<std::uint32_t>(size.x * std::fmod(0.21 + frame.seconds / 2, 1)),
        .backgroundAlpha = backgroundAlpha,
        .premultiplies = plan.compositeAlpha != vk::CompositeAlphaFlagBitsKHR::ePostMultiplied,
    };
    beginRendering(frame.commands, frame.view, frame.extent, night);
    setViewportAndScissor(frame.commands, frame.extent);
    frame.commands.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline_);
    push(frame.commands, *layout_, range_, bytesOf(constants));
    frame.commands.draw(3, 1, 0, 0);
    frame.commands.endRendering();
}

} // namespace steps
