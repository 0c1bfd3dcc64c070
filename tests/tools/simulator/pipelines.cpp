#include "pipelines.hpp"

#include "shaders/canary.comp.h"
#include "shaders/corner.vert.h"

namespace steps::test {
namespace {

VkPipelineShaderStageCreateInfo stageOf(Rig& rig, VkShaderStageFlagBits stage, const std::uint32_t* words,
                                        std::size_t size) {
    const VkShaderModuleCreateInfo code{
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = size, .pCode = words};
    return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = stage,
            .module = make<VkShaderModule>(rig, code, vkCreateShaderModule, vkDestroyShaderModule),
            .pName = "main"};
}

} // namespace

StorageSet::StorageSet(Rig& rig, VkBuffer buffer) {
    constexpr VkDescriptorType type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    const VkDescriptorSetLayoutBinding binding{
        .descriptorType = type, .descriptorCount = 1, .stageFlags = VK_SHADER_STAGE_ALL};
    const VkDescriptorSetLayoutCreateInfo setLayoutInfo{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = 1,
        .pBindings = &binding};
    const auto setLayout = make<VkDescriptorSetLayout>(rig, setLayoutInfo, vkCreateDescriptorSetLayout,
                                                       vkDestroyDescriptorSetLayout);
    const VkPipelineLayoutCreateInfo layoutInfo{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                                .setLayoutCount = 1,
                                                .pSetLayouts = &setLayout};
    layout = make<VkPipelineLayout>(rig, layoutInfo, vkCreatePipelineLayout, vkDestroyPipelineLayout);
    const VkDescriptorPoolSize size{type, 1};
    const VkDescriptorPoolCreateInfo poolInfo{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                              .maxSets = 1,
                                              .poolSizeCount = 1,
                                              .pPoolSizes = &size};
    const VkDescriptorSetAllocateInfo setInfo{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool =
            make<VkDescriptorPool>(rig, poolInfo, vkCreateDescriptorPool, vkDestroyDescriptorPool),
        .descriptorSetCount = 1,
        .pSetLayouts = &setLayout};
    must(vkAllocateDescriptorSets(rig.device, &setInfo, &set));
    const VkDescriptorBufferInfo whole{.buffer = buffer, .range = VK_WHOLE_SIZE};
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstSet = set,
                                     .descriptorCount = 1,
                                     .descriptorType = type,
                                     .pBufferInfo = &whole};
    vkUpdateDescriptorSets(rig.device, 1, &write, 0, nullptr);
}

Writer::Writer(Rig& rig, VkBuffer target) : StorageSet{rig, target} {
    const VkComputePipelineCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = stageOf(rig, VK_SHADER_STAGE_COMPUTE_BIT, canary_comp, canary_comp_size),
        .layout = layout};
    must(vkCreateComputePipelines(rig.device, {}, 1, &info, nullptr, &pipeline));
    rig.atEnd([&rig, made = pipeline] { vkDestroyPipeline(rig.device, made, nullptr); });
}

void Writer::bind(VkCommandBuffer commands) const {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 1, &set, 0, nullptr);
}

VkPipeline cornerPipeline(Rig& rig, VkPipelineLayout layout, std::span<const VkDynamicState> dynamic,
                          bool stencil) {
    const VkPipelineRenderingCreateInfo formats{.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                .stencilAttachmentFormat =
                                                    stencil ? stencilFormat : VK_FORMAT_UNDEFINED};
    const VkPipelineShaderStageCreateInfo stage =
        stageOf(rig, VK_SHADER_STAGE_VERTEX_BIT, corner_vert, corner_vert_size);
    const VkVertexInputBindingDescription binding{.stride = 16};
    const VkVertexInputAttributeDescription attribute{.format = VK_FORMAT_R32G32B32A32_SFLOAT};
    const VkPipelineVertexInputStateCreateInfo input{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = 1,
        .pVertexAttributeDescriptions = &attribute};
    const VkPipelineInputAssemblyStateCreateInfo assembly{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .pViewports = &wholeViewport,
        .scissorCount = 1,
        .pScissors = &wholeArea};
    const VkPipelineRasterizationStateCreateInfo rasterization{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo multisample{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    const VkStencilOpState replace{
        .passOp = VK_STENCIL_OP_REPLACE, .compareOp = VK_COMPARE_OP_ALWAYS, .writeMask = 0xFF};
    const VkPipelineDepthStencilStateCreateInfo tests{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .stencilTestEnable = stencil ? VK_TRUE : VK_FALSE,
        .front = replace,
        .back = replace};
    const VkPipelineDynamicStateCreateInfo states{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = static_cast<std::uint32_t>(dynamic.size()),
        .pDynamicStates = dynamic.data()};
    const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                            .pNext = &formats,
                                            .stageCount = 1,
                                            .pStages = &stage,
                                            .pVertexInputState = &input,
                                            .pInputAssemblyState = &assembly,
                                            .pViewportState = &viewport,
                                            .pRasterizationState = &rasterization,
                                            .pMultisampleState = &multisample,
                                            .pDepthStencilState = &tests,
                                            .pDynamicState = &states,
                                            .layout = layout};
    VkPipeline pipeline{};
    must(vkCreateGraphicsPipelines(rig.device, {}, 1, &info, nullptr, &pipeline));
    rig.atEnd([&rig, pipeline] { vkDestroyPipeline(rig.device, pipeline, nullptr); });
    return pipeline;
}

void beginRendering(VkCommandBuffer commands, VkImageView stencil) {
    const VkRenderingAttachmentInfo attachment{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                               .imageView = stencil,
                                               .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
                                               .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR};
    const VkRenderingInfo info{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                               .renderArea = wholeArea,
                               .layerCount = 1,
                               .pStencilAttachment = &attachment};
    vkCmdBeginRendering(commands, &info);
}

} // namespace steps::test
