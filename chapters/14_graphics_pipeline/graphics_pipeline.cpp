#include "14_graphics_pipeline/graphics_pipeline.hpp"

#include "13_compute_pipeline/compute_pipeline.hpp"

namespace steps {

GraphicsPipelineBuilder& GraphicsPipelineBuilder::addShader(vk::ShaderStageFlagBits stage,
                                                            std::span<const std::uint32_t> spirv,
                                                            const vk::SpecializationInfo* constants,
                                                            const char* entryPoint) {
    shaders_.push_back({.stage = stage, .spirv = spirv, .constants = constants, .entryPoint = entryPoint});
    return *this;
}

GraphicsPipelineBuilder&
GraphicsPipelineBuilder::addColorAttachment(vk::Format format,
                                            const vk::PipelineColorBlendAttachmentState& blend) {
    colorFormats_.push_back(format);
    blends_.push_back(blend);
    return *this;
}

vk::raii::Pipeline GraphicsPipelineBuilder::build(const Gpu& gpu, vk::PipelineLayout layout) const {
    // [begin stages]
    std::vector<vk::raii::ShaderModule> modules;
    std::vector<vk::PipelineShaderStageCreateInfo> stages;
    for (const Shader& shader : shaders_) {
        modules.push_back(createShaderModule(gpu, shader.spirv));
        stages.push_back({
            .stage = shader.stage,
            .module = *modules.back(),
            .pName = shader.entryPoint,
            .pSpecializationInfo = shader.constants,
        });
    }
    // [end stages]

    // [begin lists]
    // These structs hold pointers into the builder's vectors. They are filled in here, when those can no
    // longer grow.
    const vk::PipelineViewportStateCreateInfo viewport{.viewportCount = 1, .scissorCount = 1};
    const vk::PipelineColorBlendStateCreateInfo colorBlend{
        .attachmentCount = static_cast<std::uint32_t>(blends_.size()),
        .pAttachments = blends_.data(),
    };
    const vk::PipelineDynamicStateCreateInfo dynamic{
        .dynamicStateCount = static_cast<std::uint32_t>(dynamicStates.size()),
        .pDynamicStates = dynamicStates.data(),
    };
    const vk::PipelineRenderingCreateInfo rendering{
        .pNext = next,
        .colorAttachmentCount = static_cast<std::uint32_t>(colorFormats_.size()),
        .pColorAttachmentFormats = colorFormats_.data(),
        .depthAttachmentFormat = depthFormat,
        .stencilAttachmentFormat = stencilFormat,
    };
    // [end lists]

    // [begin create]
    const vk::GraphicsPipelineCreateInfo createInfo{
        .pNext = renderPass ? next : &rendering,
        .stageCount = static_cast<std::uint32_t>(stages.size()),
        .pStages = stages.data(),
        .pVertexInputState = &vertexInput,
        .pInputAssemblyState = &inputAssembly,
        .pViewportState = &viewport,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &multisample,
        .pDepthStencilState = &depthStencil,
        .pColorBlendState = &colorBlend,
        .pDynamicState = &dynamic,
        .layout = layout,
        .renderPass = renderPass,
        .subpass = subpass,
    };
    return gpu.device.createGraphicsPipeline(cache, createInfo);
    // [end create]
}

} // namespace steps
