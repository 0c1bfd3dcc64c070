// Which channels of a fragment shader's outputs a pipeline uses. The others may be left undefined.
#include "gpu/chain.hpp"
#include "shaders/shaders.hpp"

#include <cctype>

namespace steps::simulator {
namespace {

using Formats = std::vector<VkFormat>;

struct SubpassColors {
    std::vector<Formats> formats;
};

template <auto Create, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL createAndNoteColors(VkDevice device, const Info* info,
                                                   const VkAllocationCallbacks* allocator,
                                                   VkRenderPass* handle) {
    const VkResult result = (belowShaders(device).*Create)(device, info, allocator, handle);
    if (result == VK_SUCCESS) {
        auto& colors = remember<SubpassColors>(&deviceOf(device), *handle);
        for (const auto& subpass : std::span{info->pSubpasses, info->subpassCount}) {
            Formats& formats = colors.formats.emplace_back();
            for (const auto& color : std::span{subpass.pColorAttachments, subpass.colorAttachmentCount}) {
                formats.push_back(color.attachment < info->attachmentCount
                                      ? info->pAttachments[color.attachment].format
                                      : VK_FORMAT_UNDEFINED);
            }
        }
    }
    return result;
}

Formats colorFormatsOf(VkDevice device, const VkGraphicsPipelineCreateInfo& info) {
    if (const auto* colors = recall<SubpassColors>(&deviceOf(device), info.renderPass)) {
        return info.subpass < colors->formats.size() ? colors->formats[info.subpass] : Formats{};
    }
    const auto* rendering = findInChain<VkPipelineRenderingCreateInfo>(
        info.pNext, VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    if (rendering == nullptr) {
        return {};
    }
    return {rendering->pColorAttachmentFormats,
            rendering->pColorAttachmentFormats + rendering->colorAttachmentCount};
}

/// A format's name lists its channels, each with its number of bits.
std::uint32_t channelsIn(VkFormat format) {
    const char* known = nameOf(*findType("VkFormat"), format);
    const std::string_view name = known != nullptr ? known : "";
    std::uint32_t channels = 0;
    for (std::size_t at = 0; at + 1 < name.size(); ++at) {
        const std::size_t channel = std::string_view{"RGBA"}.find(name[at]);
        if (channel != std::string_view::npos && std::isdigit(name[at + 1]) != 0) {
            channels |= 1U << channel;
        }
    }
    return channels;
}

bool blendsByAlpha(const VkPipelineColorBlendAttachmentState& blend) {
    const auto isAlpha = [](VkBlendFactor factor) {
        return factor == VK_BLEND_FACTOR_SRC_ALPHA || factor == VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA ||
               factor == VK_BLEND_FACTOR_SRC_ALPHA_SATURATE;
    };
    return blend.blendEnable != VK_FALSE &&
           (isAlpha(blend.srcColorBlendFactor) || isAlpha(blend.dstColorBlendFactor));
}

/// A library, dynamic state or an extension may decide about the attachments later.
bool leavesColorsOpen(const VkGraphicsPipelineCreateInfo& info) {
    bool isOpen = false;
    forEachInChain(info.pNext, [&](const Type& type, const char*) {
        const std::string_view name = type.name;
        isOpen = isOpen || name.find("Library") != std::string_view::npos ||
                 name.find("Location") != std::string_view::npos;
    });
    for (std::uint32_t index = 0;
         info.pDynamicState != nullptr && index < info.pDynamicState->dynamicStateCount; ++index) {
        const char* name = nameOf(*findType("VkDynamicState"), info.pDynamicState->pDynamicStates[index]);
        isOpen =
            isOpen || name == nullptr || std::string_view{name}.find("_COLOR_") != std::string_view::npos;
    }
    return isOpen;
}

} // namespace

std::optional<spirv::Words> channelsOf(VkDevice device, const VkGraphicsPipelineCreateInfo& info) {
    // With no rasterization, the blend state need not be there.
    if (leavesColorsOpen(info) || info.pRasterizationState == nullptr ||
        info.pRasterizationState->rasterizerDiscardEnable != VK_FALSE) {
        return std::nullopt;
    }
    const Formats formats = colorFormatsOf(device, info);
    spirv::Words channels(formats.size());
    for (std::size_t index = 0; index < formats.size(); ++index) {
        const VkPipelineColorBlendStateCreateInfo* state = info.pColorBlendState;
        if (formats[index] == VK_FORMAT_UNDEFINED || state == nullptr || index >= state->attachmentCount) {
            continue;
        }
        if (state->pNext != nullptr) {
            return std::nullopt;
        }
        channels[index] = channelsIn(formats[index]) & state->pAttachments[index].colorWriteMask;
        if (channels[index] != 0 && blendsByAlpha(state->pAttachments[index])) {
            channels[index] |= VK_COLOR_COMPONENT_A_BIT;
        }
    }
    if (info.pMultisampleState != nullptr && info.pMultisampleState->alphaToCoverageEnable != VK_FALSE) {
        channels.resize(std::max<std::size_t>(channels.size(), 1));
        channels[0] |= VK_COLOR_COMPONENT_A_BIT;
    }
    return channels;
}

Hooks shaderChannelHooks() {
    return {
        STEPS_HOOK(vkCreateRenderPass,
                   (createAndNoteColors<&Dispatch::vkCreateRenderPass, VkRenderPassCreateInfo>)),
        STEPS_HOOK(vkCreateRenderPass2,
                   (createAndNoteColors<&Dispatch::vkCreateRenderPass2, VkRenderPassCreateInfo2>)),
        STEPS_FORGET_ON(vkDestroyRenderPass, Stage::shaders, SubpassColors),
    };
}

} // namespace steps::simulator
