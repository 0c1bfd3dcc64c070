#include "challenge/modes.hpp"

#include "22_blending/blending.hpp"
#include "shaders/fullscreen.vert.h"
#include "shaders/tint_white.frag.h"

#include <array>

namespace steps {

vk::PipelineColorBlendAttachmentState blendFor(BlendMode mode) {
    using enum vk::BlendFactor;
    // Each comment has the result, multiplied out, with s for the source: s = a * c.
    vk::PipelineColorBlendAttachmentState state;
    switch (mode) {
    case BlendMode::multiply: // s * d + d * (1 - a)
        state = blend(eDstColor, eOneMinusSrcAlpha);
        break;
    case BlendMode::screen: // s + d * (1 - s)
        state = blend(eOne, eOneMinusSrcColor);
        break;
    case BlendMode::subtract: // d - s
        state = blendAdd;
        state.colorBlendOp = vk::BlendOp::eReverseSubtract;
        break;
    case BlendMode::exclusion: // s * (1 - d) + d * (1 - s)
        state = blend(eOneMinusDstColor, eOneMinusSrcColor);
        break;
    }
    state.colorWriteMask &= ~vk::ColorComponentFlagBits::eA;
    return state;
}

vk::raii::Pipeline createTintPipeline(const Gpu& gpu, vk::Format targetFormat, vk::PipelineLayout layout) {
    GraphicsPipelineBuilder tint;
    tint.addShader(vk::ShaderStageFlagBits::eVertex, shaders::fullscreenVert);
    tint.addShader(vk::ShaderStageFlagBits::eFragment, shaders::tintWhiteFrag);
    tint.addColorAttachment(targetFormat, blend(vk::BlendFactor::eZero, vk::BlendFactor::eConstantColor));
    tint.dynamicStates.push_back(vk::DynamicState::eBlendConstants);
    return tint.build(gpu, layout);
}

void recordTint(const vk::raii::CommandBuffer& commands, vk::Pipeline pipeline, Color tint) {
    commands.bindPipeline(vk::PipelineBindPoint::eGraphics, pipeline);
    // The frame's alpha is multiplied by 1, and so stays.
    const std::array constants{tint.red, tint.green, tint.blue, 1.0f};
    commands.setBlendConstants(constants.data());
    commands.draw(3, 1, 0, 0);
}

} // namespace steps
