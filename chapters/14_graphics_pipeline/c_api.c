#include "14_graphics_pipeline/c_api.h"

#include "13_compute_pipeline/c_api.h"

// [begin builder]
GraphicsPipelineBuilder createPipelineBuilder(void) {
    const VkPipelineInputAssemblyStateCreateInfo inputAssembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
    };
    const VkPipelineRasterizationStateCreateInfo rasterization = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .polygonMode = VK_POLYGON_MODE_FILL,
        .cullMode = VK_CULL_MODE_BACK_BIT,
        .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
        .lineWidth = 1, // Zero is an error, even where no line is drawn.
    };
    const VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
    };
    return (GraphicsPipelineBuilder){
        // No vertex buffers, until chapter 15.
        .vertexInput = {.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO},
        .inputAssembly = inputAssembly,
        .rasterization = rasterization,
        .multisample = multisample,
        // No depth test, until chapter 18.
        .depthStencil = {.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO},
        // Commands set these, so a resize needs no new pipeline.
        .dynamicStates = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR},
        .dynamicStateCount = 2,
    };
}
// [end builder]

void addShader(GraphicsPipelineBuilder* builder, VkShaderStageFlagBits stage, const uint32_t* spirv,
               size_t size) {
    if (builder->shaderCount == maxShaders) {
        fail(exitFailed, "a pipeline has room for %d shaders. Add each stage only once.", maxShaders);
    }
    builder->shaders[builder->shaderCount++] = (Shader){.stage = stage, .spirv = spirv, .size = size};
}

void addColorAttachment(GraphicsPipelineBuilder* builder, VkFormat format,
                        VkPipelineColorBlendAttachmentState blend) {
    if (builder->colorCount == maxColorAttachments) {
        fail(exitFailed, "some GPUs allow only %d color attachments. Use fewer.", maxColorAttachments);
    }
    builder->colorFormats[builder->colorCount] = format;
    builder->blends[builder->colorCount] = blend;
    ++builder->colorCount;
}

VkPipeline buildPipeline(const GraphicsPipelineBuilder* builder, const Gpu* gpu, VkPipelineLayout layout) {
    // [begin stages]
    VkPipelineShaderStageCreateInfo stages[maxShaders] = {0};
    for (uint32_t index = 0; index < builder->shaderCount; ++index) {
        const Shader shader = builder->shaders[index];
        stages[index] = (VkPipelineShaderStageCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = shader.stage,
            .module = createShaderModule(gpu, shader.spirv, shader.size),
            .pName = "main",
            .pSpecializationInfo = shader.constants,
        };
    }
    // [end stages]

    // [begin lists]
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1,
    };
    // These structs hold pointers into the builder. They are filled in here, when it can no longer be moved.
    const VkPipelineColorBlendStateCreateInfo colorBlend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = builder->colorCount,
        .pAttachments = builder->blends,
    };
    const VkPipelineDynamicStateCreateInfo dynamic = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = builder->dynamicStateCount,
        .pDynamicStates = builder->dynamicStates,
    };
    const VkPipelineRenderingCreateInfo rendering = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
        .colorAttachmentCount = builder->colorCount,
        .pColorAttachmentFormats = builder->colorFormats,
        .depthAttachmentFormat = builder->depthFormat,
        .stencilAttachmentFormat = builder->stencilFormat,
    };
    // [end lists]

    // [begin create]
    const VkGraphicsPipelineCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &rendering,
        .stageCount = builder->shaderCount,
        .pStages = stages,
        .pVertexInputState = &builder->vertexInput,
        .pInputAssemblyState = &builder->inputAssembly,
        .pViewportState = &viewport,
        .pRasterizationState = &builder->rasterization,
        .pMultisampleState = &builder->multisample,
        .pDepthStencilState = &builder->depthStencil,
        .pColorBlendState = &colorBlend,
        .pDynamicState = &dynamic,
        .layout = layout,
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(vkCreateGraphicsPipelines(gpu->device, /*pipelineCache=*/VK_NULL_HANDLE, 1, &createInfo, NULL,
                                    &pipeline),
          "vkCreateGraphicsPipelines");
    for (uint32_t index = 0; index < builder->shaderCount; ++index) {
        vkDestroyShaderModule(gpu->device, stages[index].module, NULL);
    }
    return pipeline;
    // [end create]
}

// [begin color-target]
ImageUse colorTarget(void) {
    return (ImageUse){
        .stages = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
        .access = VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
        .layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
    };
}
// [end color-target]

// [begin rendering]
VkRenderingAttachmentInfo colorAttachment(VkImageView view, Color background) {
    return (VkRenderingAttachmentInfo){
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = view,
        .imageLayout = colorTarget().layout,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .clearValue = {.color = toClearColor(background)},
    };
}

void beginRendering(VkCommandBuffer commands, VkImageView view, VkExtent2D extent, Color background) {
    const VkRenderingAttachmentInfo color = colorAttachment(view, background);
    const VkRenderingInfo rendering = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
        .renderArea = {.extent = extent},
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
    };
    vkCmdBeginRendering(commands, &rendering);
}
// [end rendering]

// [begin viewport]
void setViewportAndScissor(VkCommandBuffer commands, VkExtent2D extent) {
    const VkViewport viewport = {
        .width = (float)extent.width,
        .height = (float)extent.height,
        .minDepth = 0,
        .maxDepth = 1,
    };
    const VkRect2D scissor = {.extent = extent};
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &scissor);
}
// [end viewport]

// [begin draw]
void drawTriangle(const Gpu* gpu, const Frame* frame, VkPipeline pipeline) {
    beginLabel(gpu, frame->commands, "triangle");
    beginRendering(frame->commands, frame->view, frame->extent, night);
    vkCmdBindPipeline(frame->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    setViewportAndScissor(frame->commands, frame->extent);
    vkCmdDraw(frame->commands, /*vertexCount=*/3, /*instanceCount=*/1, /*firstVertex=*/0,
              /*firstInstance=*/0);
    vkCmdEndRendering(frame->commands);
    endLabel(gpu, frame->commands);
}
// [end draw]
