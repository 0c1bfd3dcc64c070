#include "43_vulkan_1_4/shader_objects.hpp"

#include <array>

namespace steps {

// [begin create]
ShaderPair createShaderPair(const Gpu& gpu, const ShaderRequest& request) {
    const auto describe = [&](vk::ShaderStageFlagBits stage, vk::ShaderStageFlags next,
                              std::span<const std::uint32_t> spirv) {
        return vk::ShaderCreateInfoEXT{
            .flags = vk::ShaderCreateFlagBitsEXT::eLinkStage,
            .stage = stage,
            .nextStage = next,
            .codeType = vk::ShaderCodeTypeEXT::eSpirv,
            .codeSize = spirv.size_bytes(),
            .pCode = spirv.data(),
            .pName = "main",
            .setLayoutCount = static_cast<std::uint32_t>(request.sets.size()),
            .pSetLayouts = request.sets.data(),
            .pushConstantRangeCount = static_cast<std::uint32_t>(request.constants.size()),
            .pPushConstantRanges = request.constants.data(),
        };
    };
    using enum vk::ShaderStageFlagBits;
    // Shaders are linked by being created in one call.
    vk::raii::ShaderEXTs made{gpu.device,
                              std::array{describe(eVertex, /*next=*/eFragment, request.vertexSpirv),
                                         describe(eFragment, /*next=*/{}, request.fragmentSpirv)}};
    return {.vertex = std::move(made[0]), .fragment = std::move(made[1])};
}
// [end create]

// [begin bind]
void bindShaderPair(const vk::raii::CommandBuffer& commands, const ShaderPair& shaders) {
    commands.bindShadersEXT({vk::ShaderStageFlagBits::eVertex, vk::ShaderStageFlagBits::eFragment},
                            {*shaders.vertex, *shaders.fragment});
}
// [end bind]

// [begin set-state]
void setDrawState(const vk::raii::CommandBuffer& commands, vk::Extent2D extent, const DrawState& state) {
    commands.setVertexInputEXT(state.bindings, state.attributes);
    commands.setPrimitiveTopology(vk::PrimitiveTopology::eTriangleList);
    commands.setPrimitiveRestartEnable(VK_FALSE);

    commands.setViewportWithCount(vk::Viewport{.width = static_cast<float>(extent.width),
                                               .height = static_cast<float>(extent.height),
                                               .maxDepth = 1});
    commands.setScissorWithCount(vk::Rect2D{.extent = extent});
    commands.setRasterizerDiscardEnable(VK_FALSE);
    commands.setPolygonModeEXT(vk::PolygonMode::eFill);
    commands.setCullMode(state.cullMode);
    commands.setFrontFace(vk::FrontFace::eCounterClockwise);
    commands.setDepthBiasEnable(VK_FALSE);

    commands.setRasterizationSamplesEXT(vk::SampleCountFlagBits::e1);
    commands.setSampleMaskEXT(vk::SampleCountFlagBits::e1, ~vk::SampleMask{0});
    commands.setAlphaToCoverageEnableEXT(VK_FALSE);

    commands.setDepthTestEnable(VK_FALSE);
    commands.setDepthWriteEnable(VK_FALSE);
    commands.setStencilTestEnable(VK_FALSE);

    const vk::PipelineColorBlendAttachmentState& blend = state.blend;
    commands.setColorWriteMaskEXT(/*firstAttachment=*/0, blend.colorWriteMask);
    commands.setColorBlendEnableEXT(/*firstAttachment=*/0, blend.blendEnable);
    const vk::ColorBlendEquationEXT equation{
        .srcColorBlendFactor = blend.srcColorBlendFactor,
        .dstColorBlendFactor = blend.dstColorBlendFactor,
        .colorBlendOp = blend.colorBlendOp,
        .srcAlphaBlendFactor = blend.srcAlphaBlendFactor,
        .dstAlphaBlendFactor = blend.dstAlphaBlendFactor,
        .alphaBlendOp = blend.alphaBlendOp,
    };
    commands.setColorBlendEquationEXT(/*firstAttachment=*/0, equation);
}
// [end set-state]

} // namespace steps
