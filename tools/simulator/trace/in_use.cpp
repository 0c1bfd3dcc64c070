// The registry says which pointers may be ignored, but only the specification's prose says when.
#include "helpers.hpp"
#include "trace/describe.hpp"

namespace steps::simulator {
namespace {

template <typename T>
const T& as(Record record) {
    return *static_cast<const T*>(record.address);
}

bool takesSampler(VkDescriptorType type) {
    return type == VK_DESCRIPTOR_TYPE_SAMPLER || type == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
}

std::string_view fieldFor(VkDescriptorType type) {
    switch (type) {
    case VK_DESCRIPTOR_TYPE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE:
    case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
    case VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT:
        return "pImageInfo";
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC:
        return "pBufferInfo";
    case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER:
        return "pTexelBufferView";
    default:
        return "";
    }
}

bool isPipelineStateInUse(const VkGraphicsPipelineCreateInfo& info, std::string_view field) {
    // A pipeline library holds only some of the state.
    if ((info.flags & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR) != 0 ||
        findInChain<void>(info.pNext, VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR) != nullptr) {
        return false;
    }
    VkShaderStageFlags stages = 0;
    for (const VkPipelineShaderStageCreateInfo& stage : std::span{info.pStages, info.stageCount}) {
        stages |= stage.stage;
    }
    if (field == "pStages" || field == "pRasterizationState") {
        return true;
    }
    if (field == "pVertexInputState" || field == "pInputAssemblyState") {
        return (stages & VK_SHADER_STAGE_VERTEX_BIT) != 0;
    }
    if (field == "pTessellationState") {
        return (stages & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT) != 0;
    }
    if (info.pRasterizationState != nullptr && info.pRasterizationState->rasterizerDiscardEnable == VK_TRUE) {
        return false;
    }
    if (field != "pDepthStencilState" && field != "pColorBlendState") {
        return true;
    }
    // The trace does not remember which attachments a render pass has, so there it cannot tell.
    const auto* formats = findInChain<VkPipelineRenderingCreateInfo>(
        info.pNext, VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    if (info.renderPass != VK_NULL_HANDLE || formats == nullptr) {
        return false;
    }
    return field == "pColorBlendState" ? formats->colorAttachmentCount > 0
                                       : formats->depthAttachmentFormat != VK_FORMAT_UNDEFINED ||
                                             formats->stencilAttachmentFormat != VK_FORMAT_UNDEFINED;
}

} // namespace

std::string_view chosenIn([[maybe_unused]] Record record) {
#ifdef VK_EXT_descriptor_heap
    if (record.type->tag == VK_STRUCTURE_TYPE_RESOURCE_DESCRIPTOR_INFO_EXT) {
        const std::string_view inSets = fieldFor(as<VkResourceDescriptorInfoEXT>(record).type);
        return inSets == "pImageInfo"         ? "pImage"
               : inSets == "pBufferInfo"      ? "pAddressRange"
               : inSets == "pTexelBufferView" ? "pTexelBuffer"
                                              : "";
    }
    if (record.type->tag == VK_STRUCTURE_TYPE_DESCRIPTOR_SET_AND_BINDING_MAPPING_EXT) {
        // In the order of VkDescriptorMappingSourceEXT.
        constexpr std::array names{"constantOffset",
                                   "pushIndex",
                                   "indirectIndex",
                                   "indirectIndexArray",
                                   "heapData",
                                   "pushDataOffset",
                                   "pushAddressOffset",
                                   "indirectAddress",
                                   "shaderRecordIndex",
                                   "shaderRecordDataOffset",
                                   "shaderRecordAddressOffset"};
        const auto source = static_cast<std::size_t>(as<VkDescriptorSetAndBindingMappingEXT>(record).source);
        return source < names.size() ? names[source] : "pushDataOffset";
    }
#endif
    return "";
}

bool isInUse(Record record, std::string_view field) {
    switch (record.type->tag) {
    case VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO:
        return as<VkBufferCreateInfo>(record).sharingMode == VK_SHARING_MODE_CONCURRENT;
    case VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO:
        return as<VkImageCreateInfo>(record).sharingMode == VK_SHARING_MODE_CONCURRENT;
    case VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR:
        return as<VkSwapchainCreateInfoKHR>(record).imageSharingMode == VK_SHARING_MODE_CONCURRENT;
    case VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO:
        return (as<VkFramebufferCreateInfo>(record).flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) == 0;
    case VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET:
        return field == fieldFor(as<VkWriteDescriptorSet>(record).descriptorType);
    case VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO:
        return isPipelineStateInUse(as<VkGraphicsPipelineCreateInfo>(record), field);
    case VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO:
    case VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO:
    case VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO:
        return true;
    default:
        if (field == "pImmutableSamplers") {
            return takesSampler(as<VkDescriptorSetLayoutBinding>(record).descriptorType);
        }
        // These are marked for other reasons, and are always valid.
        return field == "pCommandBuffers" || field == "pDescriptorSets" || field == "pColor";
    }
}

} // namespace steps::simulator
