#include "bench.hpp"

#include "shaders/follow.frag.h"
#include "shaders/gather.frag.h"
#include "shaders/paint.frag.h"
#include "shaders/whole.mesh.h"
#include "shaders/whole.vert.h"

#include <algorithm>
#include <map>
#include <utility>

namespace steps::test {
namespace {

constexpr VkPushConstantRange pushRange{VK_SHADER_STAGE_FRAGMENT_BIT, 0, 4};
constexpr VkColorComponentFlags allChannels = 0xF;

Canvas canvasOn(Rig& rig, VkFormat format, VkImageUsageFlags usage, VkImageAspectFlags aspect) {
    Canvas canvas{unboundImage(
        rig, format, usage | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT)};
    must(vkBindImageMemory(rig.device, canvas.image, rig.memory(requirementsOf(rig, canvas.image)), 0));
    const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                     .image = canvas.image,
                                     .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                     .format = format,
                                     .subresourceRange = {aspect, 0, 1, 0, 1}};
    canvas.view = make<VkImageView>(rig, view, vkCreateImageView, vkDestroyImageView);
    rig.run([&](VkCommandBuffer commands) {
        const VkImageMemoryBarrier toGeneral{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                             .newLayout = VK_IMAGE_LAYOUT_GENERAL,
                                             .image = canvas.image,
                                             .subresourceRange = view.subresourceRange};
        constexpr VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
        vkCmdPipelineBarrier(commands, all, all, 0, 0, nullptr, 0, nullptr, 1, &toGeneral);
    });
    return canvas;
}

VkShaderModuleCreateInfo codeOf(std::span<const std::uint32_t> code) {
    return {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
            .codeSize = code.size_bytes(),
            .pCode = code.data()};
}

} // namespace

Run withFeature(Feature feature, const std::string& profile, const std::function<void(Rig&)>& use,
                const Environment& changes) {
    VkPhysicalDeviceVulkan14Features core{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES,
                                          .dynamicRenderingLocalRead = VK_TRUE,
                                          .maintenance5 = VK_TRUE,
                                          .maintenance6 = VK_TRUE,
                                          .hostImageCopy = feature == Feature::hostCopies,
                                          .pushDescriptor = VK_TRUE};
    VkPhysicalDeviceShaderObjectFeaturesEXT objects{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_OBJECT_FEATURES_EXT, .shaderObject = VK_TRUE};
    VkPhysicalDeviceMeshShaderFeaturesEXT meshes{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MESH_SHADER_FEATURES_EXT, .meshShader = VK_TRUE};
    VkPhysicalDeviceSwapchainMaintenance1FeaturesKHR fences{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_KHR,
        .swapchainMaintenance1 = VK_TRUE};
    std::map<Feature, Extras> extensions{
        {Feature::shaderObjects, {"VK_EXT_shader_object", &objects}},
        {Feature::meshes, {"VK_EXT_mesh_shader", &meshes}},
        {Feature::presentFences, {"VK_KHR_swapchain_maintenance1", &fences, "VK_KHR_surface_maintenance1"}},
        {Feature::olderPresentFences,
         {"VK_EXT_swapchain_maintenance1", &fences, "VK_EXT_surface_maintenance1"}}};
    Extras extras = extensions[feature];
    core.pNext = std::exchange(extras.features, &core);
    extras.apiVersion = VK_API_VERSION_1_4;
    extras.enable = [](VkPhysicalDeviceFeatures& plain, VkPhysicalDeviceVulkan12Features& later) {
        plain.independentBlend = later.drawIndirectCount = later.bufferDeviceAddress = VK_TRUE;
    };
    return onProfile(profile, use, changes, extras);
}

void barrier(VkCommandBuffer commands, Side before, Side after, VkDependencyFlags flags) {
    const VkMemoryBarrier2 memory{VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
                                  nullptr,
                                  before.stages,
                                  before.access,
                                  after.stages,
                                  after.access};
    const VkDependencyInfo info{.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                .dependencyFlags = flags,
                                .memoryBarrierCount = 1,
                                .pMemoryBarriers = &memory};
    vkCmdPipelineBarrier2(commands, &info);
}

Bench::Bench(Rig& rig, bool hasDepth) : words{mappedBuffer(rig, 4, coherent)}, rig_{rig} {
    std::ranges::fill(words.words, orange);
    for (Canvas& picture : pictures) {
        picture =
            canvasOn(rig, pictureFormat, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_IMAGE_ASPECT_COLOR_BIT);
    }
    input = pictures[0].view;
    if (hasDepth) {
        depth = canvasOn(rig, VK_FORMAT_D32_SFLOAT, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
                         VK_IMAGE_ASPECT_DEPTH_BIT);
    }
    const std::array<VkDescriptorSetLayoutBinding, 2> bindings{
        {{0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_ALL},
         {1, VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT, 1, VK_SHADER_STAGE_FRAGMENT_BIT}}};
    const VkDescriptorSetLayoutCreateInfo set{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                              .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT,
                                              .bindingCount = 2,
                                              .pBindings = bindings.data()};
    setLayout_ =
        make<VkDescriptorSetLayout>(rig, set, vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout);
    const VkPipelineLayoutCreateInfo layout{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                            .setLayoutCount = 1,
                                            .pSetLayouts = &setLayout_,
                                            .pushConstantRangeCount = 1,
                                            .pPushConstantRanges = &pushRange};
    layout_ = make<VkPipelineLayout>(rig, layout, vkCreatePipelineLayout, vkDestroyPipelineLayout);
}

VkPipeline Bench::pipeline(Shaders which) const {
    const std::array codes{which == meshPainting ? codeOf(shaders::wholeMesh) : codeOf(shaders::wholeVert),
                           which == gathering   ? codeOf(shaders::gatherFrag)
                           : which == following ? codeOf(shaders::followFrag)
                                                : codeOf(shaders::paintFrag)};
    constexpr VkStructureType ofStage = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO;
    const std::array<VkPipelineShaderStageCreateInfo, 2> stages{
        {{.sType = ofStage,
          .pNext = codes.data(),
          .stage = which == meshPainting ? VK_SHADER_STAGE_MESH_BIT_EXT : VK_SHADER_STAGE_VERTEX_BIT,
          .pName = "main"},
         {.sType = ofStage, .pNext = &codes[1], .stage = VK_SHADER_STAGE_FRAGMENT_BIT, .pName = "main"}}};
    const std::array colors{pictureFormat, pictureFormat};
    const VkPipelineRenderingCreateInfo formats{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
        .colorAttachmentCount = 2,
        .pColorAttachmentFormats = colors.data(),
        .depthAttachmentFormat = depth.view != VK_NULL_HANDLE ? VK_FORMAT_D32_SFLOAT : VK_FORMAT_UNDEFINED};
    const VkPipelineVertexInputStateCreateInfo vertices{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    const VkPipelineInputAssemblyStateCreateInfo assembly{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo view{
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, nullptr, 0, 1, &wholeViewport, 1, &wholeArea};
    const VkPipelineRasterizationStateCreateInfo rasterization{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    const VkPipelineDepthStencilStateCreateInfo tests{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
    std::array<VkPipelineColorBlendAttachmentState, 2> masks{};
    masks.at(which == gathering ? 1 : 0).colorWriteMask = allChannels;
    const VkPipelineColorBlendStateCreateInfo blend{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 2,
        .pAttachments = masks.data()};
    const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                            .pNext = &formats,
                                            .stageCount = 2,
                                            .pStages = stages.data(),
                                            .pVertexInputState = &vertices,
                                            .pInputAssemblyState = &assembly,
                                            .pViewportState = &view,
                                            .pRasterizationState = &rasterization,
                                            .pMultisampleState = &samples,
                                            .pDepthStencilState = &tests,
                                            .pColorBlendState = &blend,
                                            .layout = layout_};
    VkPipeline made{};
    must(vkCreateGraphicsPipelines(rig_.device, {}, 1, &info, nullptr, &made));
    rig_.atEnd([device = rig_.device, made] { vkDestroyPipeline(device, made, nullptr); });
    return made;
}

std::array<VkShaderCreateInfoEXT, 2> Bench::objectInfos() const {
    const auto infoOf = [&](VkShaderStageFlagBits stage, VkShaderStageFlags next,
                            std::span<const std::uint32_t> code) {
        return VkShaderCreateInfoEXT{.sType = VK_STRUCTURE_TYPE_SHADER_CREATE_INFO_EXT,
                                     .stage = stage,
                                     .nextStage = next,
                                     .codeType = VK_SHADER_CODE_TYPE_SPIRV_EXT,
                                     .codeSize = code.size_bytes(),
                                     .pCode = code.data(),
                                     .pName = "main",
                                     .setLayoutCount = 1,
                                     .pSetLayouts = &setLayout_,
                                     .pushConstantRangeCount = 1,
                                     .pPushConstantRanges = &pushRange};
    };
    return {infoOf(VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_STAGE_FRAGMENT_BIT, shaders::wholeVert),
            infoOf(VK_SHADER_STAGE_FRAGMENT_BIT, 0, shaders::paintFrag)};
}

std::array<VkShaderEXT, 2> Bench::objects(const std::array<VkShaderCreateInfoEXT, 2>& infos) const {
    std::array<VkShaderEXT, 2> made{};
    must(STEPS_FUNCTION(rig_, vkCreateShadersEXT)(rig_.device, 2, infos.data(), nullptr, made.data()));
    for (VkShaderEXT shader : made) {
        rig_.atEnd(
            [&rig = rig_, shader] { STEPS_FUNCTION(rig, vkDestroyShaderEXT)(rig.device, shader, {}); });
    }
    return made;
}

void Bench::setAllBut(VkCommandBuffer commands, const std::array<VkShaderEXT, 2>& shaders,
                      const std::string& leftOut) const {
    const auto bind = [&](VkShaderStageFlagBits stage, VkShaderEXT shader) {
        STEPS_FUNCTION(rig_, vkCmdBindShadersEXT)(commands, 1, &stage, &shader);
    };
    const std::array<VkColorComponentFlags, 2> masks{allChannels, 0};
    const std::map<std::string, std::function<void()>> pieces{
        {"the shader object of VK_SHADER_STAGE_FRAGMENT_BIT",
         [&] { bind(VK_SHADER_STAGE_FRAGMENT_BIT, shaders[1]); }},
        {"descriptor set 0", [&] { push(commands); }},
        {"VK_DYNAMIC_STATE_VIEWPORT", [&] { vkCmdSetViewportWithCount(commands, 1, &wholeViewport); }},
        {"VK_DYNAMIC_STATE_CULL_MODE", [&] { vkCmdSetCullMode(commands, VK_CULL_MODE_NONE); }},
        {"VK_DYNAMIC_STATE_LINE_WIDTH", [&] { vkCmdSetLineWidth(commands, 1); }},
        {"VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT",
         [&] { STEPS_FUNCTION(rig_, vkCmdSetColorWriteMaskEXT)(commands, 0, 2, masks.data()); }},
    };
    for (const auto& [name, set] : pieces) {
        if (name != leftOut) {
            set();
        }
    }
    bind(VK_SHADER_STAGE_VERTEX_BIT, shaders[0]);
    const VkSampleMask everySample = ~0U;
    const std::array<VkBool32, 2> blends{};
    vkCmdSetScissorWithCount(commands, 1, &wholeArea);
    vkCmdSetPrimitiveTopology(commands, VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST);
    vkCmdSetFrontFace(commands, VK_FRONT_FACE_CLOCKWISE);
    for (const auto set :
         {vkCmdSetRasterizerDiscardEnable, vkCmdSetPrimitiveRestartEnable, vkCmdSetDepthTestEnable,
          vkCmdSetDepthWriteEnable, vkCmdSetDepthBiasEnable, vkCmdSetStencilTestEnable,
          STEPS_FUNCTION(rig_, vkCmdSetAlphaToCoverageEnableEXT)}) {
        set(commands, VK_FALSE);
    }
    STEPS_FUNCTION(rig_, vkCmdSetVertexInputEXT)(commands, 0, nullptr, 0, nullptr);
    STEPS_FUNCTION(rig_, vkCmdSetPolygonModeEXT)(commands, VK_POLYGON_MODE_FILL);
    STEPS_FUNCTION(rig_, vkCmdSetRasterizationSamplesEXT)(commands, VK_SAMPLE_COUNT_1_BIT);
    STEPS_FUNCTION(rig_, vkCmdSetSampleMaskEXT)(commands, VK_SAMPLE_COUNT_1_BIT, &everySample);
    STEPS_FUNCTION(rig_, vkCmdSetColorBlendEnableEXT)(commands, 0, 2, blends.data());
}

void Bench::push(VkCommandBuffer commands, std::uint32_t index) const {
    const VkDescriptorBufferInfo buffer{.buffer = words.buffer, .range = VK_WHOLE_SIZE};
    const VkDescriptorImageInfo image{.imageView = input, .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    const VkWriteDescriptorSet ofWords{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                       .descriptorCount = 1,
                                       .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                       .pBufferInfo = &buffer};
    const VkWriteDescriptorSet ofInput{.sType = ofWords.sType,
                                       .dstBinding = 1,
                                       .descriptorCount = 1,
                                       .descriptorType = VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
                                       .pImageInfo = &image};
    // One in each form, so that the second has to keep the first.
    vkCmdPushDescriptorSet(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0, 1, &ofWords);
    const VkPushDescriptorSetInfo descriptors{VK_STRUCTURE_TYPE_PUSH_DESCRIPTOR_SET_INFO,
                                              nullptr,
                                              VK_SHADER_STAGE_FRAGMENT_BIT,
                                              layout_,
                                              0,
                                              1,
                                              &ofInput};
    vkCmdPushDescriptorSet2(commands, &descriptors);
    const VkPushConstantsInfo constants{VK_STRUCTURE_TYPE_PUSH_CONSTANTS_INFO,
                                        nullptr,
                                        layout_,
                                        pushRange.stageFlags,
                                        0,
                                        sizeof index,
                                        &index};
    vkCmdPushConstants2(commands, &constants);
}

void Bench::begin(VkCommandBuffer commands) const {
    const auto cleared = [](const Canvas& canvas) {
        return VkRenderingAttachmentInfo{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                         .imageView = canvas.view,
                                         .imageLayout = VK_IMAGE_LAYOUT_GENERAL,
                                         .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR};
    };
    const std::array attachments{cleared(pictures[0]), cleared(pictures[1]), cleared(depth)};
    const VkRenderingInfo info{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                               .renderArea = wholeArea,
                               .layerCount = 1,
                               .colorAttachmentCount = 2,
                               .pColorAttachments = attachments.data(),
                               .pDepthAttachment = &attachments.back()};
    vkCmdBeginRendering(commands, &info);
}

std::uint32_t Bench::pixelOf(const Canvas& canvas) const {
    const Mapped out = mappedBuffer(rig_, 1, coherent);
    rig_.run([&](VkCommandBuffer commands) {
        const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                       .imageExtent = {1, 1, 1}};
        fullBarrier(commands);
        vkCmdCopyImageToBuffer(commands, canvas.image, VK_IMAGE_LAYOUT_GENERAL, out.buffer, 1, &region);
        hostBarrier(commands);
    });
    return out.words[0];
}

} // namespace steps::test
