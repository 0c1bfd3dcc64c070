#include "44_descriptor_heaps/mappings.hpp"

#include "13_compute_pipeline/compute_pipeline.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"
#include "18_depth_stencil/depth.hpp"

#include <array>

namespace steps {

// [begin constant]
Mapping mapToArray(std::uint32_t set, DescriptorArray array) {
    return {
        .descriptorSet = set,
        .firstBinding = 0,
        .bindingCount = 1,
        .resourceMask = vk::SpirvResourceTypeFlagBitsEXT::eAll,
        .source = vk::DescriptorMappingSourceEXT::eHeapWithConstantOffset,
        .sourceData =
            vk::DescriptorMappingSourceConstantOffsetEXT{
                .heapOffset = array.offset,
                .heapArrayStride = array.stride,
            },
    };
}
// [end constant]

// [begin index]
Mapping mapToPushedIndex(std::uint32_t set, DescriptorArray array, std::uint32_t pushOffset,
                         std::uint32_t groupSize) {
    return {
        .descriptorSet = set,
        .firstBinding = 0,
        .bindingCount = 1,
        .resourceMask = vk::SpirvResourceTypeFlagBitsEXT::eAll,
        .source = vk::DescriptorMappingSourceEXT::eHeapWithPushIndex,
        .sourceData =
            vk::DescriptorMappingSourcePushIndexEXT{
                .heapOffset = array.offset,
                .pushOffset = pushOffset,
                .heapIndexStride = groupSize * array.stride,
                .heapArrayStride = array.stride,
            },
    };
}
// [end index]

// [begin data]
Mapping mapToPushData(std::uint32_t set, std::uint32_t pushOffset) {
    return {
        .descriptorSet = set,
        .firstBinding = 0,
        .bindingCount = 1,
        .resourceMask = vk::SpirvResourceTypeFlagBitsEXT::eUniformBuffer,
        .source = vk::DescriptorMappingSourceEXT::ePushData,
        .sourceData = pushOffset,
    };
}
// [end data]

vk::raii::Pipeline createHeapPipeline(const Gpu& gpu, const HeapPipelineRequest& request) {
    const vk::raii::ShaderModule vertex = createShaderModule(gpu, request.vertexShader);
    const vk::raii::ShaderModule fragment = createShaderModule(gpu, request.fragmentShader);

    // [begin pipeline]
    const vk::ShaderDescriptorSetAndBindingMappingInfoEXT mappings{
        .mappingCount = static_cast<std::uint32_t>(request.mappings.size()),
        .pMappings = request.mappings.data(),
    };
    using enum vk::ShaderStageFlagBits;
    const std::array<vk::PipelineShaderStageCreateInfo, 2> stages{{
        {.pNext = &mappings, .stage = eVertex, .module = *vertex, .pName = "main"},
        {.pNext = &mappings, .stage = eFragment, .module = *fragment, .pName = "main"},
    }};
    // The 32 bits of the create info's own `flags` are used up, so newer flags come in this struct.
    const vk::PipelineCreateFlags2CreateInfo usesHeaps{.flags =
                                                           vk::PipelineCreateFlagBits2::eDescriptorHeapEXT};
    // [end pipeline]

    // The rest is chapter 14's pipeline, whose builder has no place for a stage's pNext chain.
    const GraphicsPipelineBuilder usual;
    const vk::PipelineRenderingCreateInfo rendering{
        .pNext = &usesHeaps,
        .colorAttachmentCount = 1,
        .pColorAttachmentFormats = &request.colorFormat,
        .depthAttachmentFormat = request.depthFormat,
    };
    const vk::PipelineViewportStateCreateInfo viewport{.viewportCount = 1, .scissorCount = 1};
    const vk::PipelineColorBlendStateCreateInfo colorBlend{.attachmentCount = 1, .pAttachments = &overwrite};
    const auto dynamic = vk::PipelineDynamicStateCreateInfo{}.setDynamicStates(usual.dynamicStates);
    const vk::GraphicsPipelineCreateInfo createInfo{
        .pNext = &rendering,
        .stageCount = static_cast<std::uint32_t>(stages.size()),
        .pStages = stages.data(),
        .pVertexInputState = &request.vertexInput,
        .pInputAssemblyState = &usual.inputAssembly,
        .pViewportState = &viewport,
        .pRasterizationState = &usual.rasterization,
        .pMultisampleState = &usual.multisample,
        .pDepthStencilState = &nearestWins,
        .pColorBlendState = &colorBlend,
        .pDynamicState = &dynamic,
        .layout = nullptr, // The mappings take its place.
    };
    return gpu.device.createGraphicsPipeline(nullptr, createInfo);
}

} // namespace steps
