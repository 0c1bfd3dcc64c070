#include "inspector/device.hpp"

#include "inspector/recording.hpp"
#include "inspector/submissions.hpp"
#include "shaders/chain_copy.hpp"

#include <bit>

namespace steps::simulator::inspector {
namespace {

struct PresentableImage {};

/// Only a render pass can resolve a multisampled depth image.
constexpr std::array forDepthResolves{VK_KHR_MULTIVIEW_EXTENSION_NAME, VK_KHR_MAINTENANCE_2_EXTENSION_NAME,
                                      VK_KHR_CREATE_RENDERPASS_2_EXTENSION_NAME,
                                      VK_KHR_DEPTH_STENCIL_RESOLVE_EXTENSION_NAME};

bool canResolveDepth(VkPhysicalDevice gpu) {
    const auto offered = listOf<VkExtensionProperties>(
        stackOf(gpu).driver().vkEnumerateDeviceExtensionProperties, gpu, nullptr);
    return std::ranges::any_of(offered, [](const VkExtensionProperties& extension) {
        return std::string_view{extension.extensionName} == forDepthResolves.back();
    });
}

VKAPI_ATTR VkResult VKAPI_CALL createInspectableDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo* given,
                                                       const VkAllocationCallbacks* allocator,
                                                       VkDevice* handle) {
    VkDeviceCreateInfo info = *given;
    ChainCopy chain{info.pNext};
    info.pNext = chain.head();
    VkPhysicalDeviceFeatures offered{};
    belowInspector(gpu).vkGetPhysicalDeviceFeatures(gpu, &offered);
    VkPhysicalDeviceFeatures plain =
        info.pEnabledFeatures != nullptr ? *info.pEnabledFeatures : VkPhysicalDeviceFeatures{};
    constexpr VkStructureType features2 = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2;
    auto* chained = chain.find<VkPhysicalDeviceFeatures2>(features2);
    if (chained == nullptr && findInChain<void>(info.pNext, features2) != nullptr) {
        offered = {}; // It lies behind a struct that we do not know, and cannot be changed.
    } else if (chained == nullptr) {
        info.pEnabledFeatures = &plain;
    }
    VkPhysicalDeviceFeatures& features = chained != nullptr ? chained->features : plain;
    features.occlusionQueryPrecise |= offered.occlusionQueryPrecise;
    features.pipelineStatisticsQuery |= offered.pipelineStatisticsQuery;

    const bool resolvesDepth = canResolveDepth(gpu);
    std::vector<const char*> extensions{info.ppEnabledExtensionNames,
                                        info.ppEnabledExtensionNames + info.enabledExtensionCount};
    std::ranges::copy_if(forDepthResolves, std::back_inserter(extensions),
                         [&](const char* name) { return resolvesDepth && !enables(*given, name); });
    info.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    info.ppEnabledExtensionNames = extensions.data();

    const VkResult result = belowInspector(gpu).vkCreateDevice(gpu, &info, allocator, handle);
    if (result == VK_SUCCESS) {
        Abilities& abilities =
            Registry<Abilities>::get().add(&deviceOf(*handle), 0, std::make_unique<Abilities>());
        abilities.countsExactly = features.occlusionQueryPrecise != VK_FALSE;
        abilities.hasStatistics = features.pipelineStatisticsQuery != VK_FALSE;
        abilities.resolvesDepth = resolvesDepth;
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL collectAndDestroyDevice(VkDevice device, const VkAllocationCallbacks* allocator) {
    forgetSubmissions(deviceOf(device));
    forgetRecordings(deviceOf(device));
    belowInspector(device).vkDestroyDevice(device, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL createReadableImage(VkDevice device, const VkImageCreateInfo* info,
                                                   const VkAllocationCallbacks* allocator, VkImage* image) {
    VkImageCreateInfo readable = *info;
    readable.usage =
        (info->usage & ~VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT) | VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    return belowInspector(device).vkCreateImage(device, &readable, allocator, image);
}

VKAPI_ATTR VkResult VKAPI_CALL createReadableBuffer(VkDevice device, const VkBufferCreateInfo* info,
                                                    const VkAllocationCallbacks* allocator,
                                                    VkBuffer* buffer) {
    VkBufferCreateInfo readable = *info;
    readable.usage |= VK_BUFFER_USAGE_TRANSFER_SRC_BIT;
#ifdef VK_KHR_maintenance5
    ChainCopy chain{info->pNext};
    if (auto* wider = chain.find<VkBufferUsageFlags2CreateInfoKHR>(
            VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR)) {
        wider->usage |= VK_BUFFER_USAGE_TRANSFER_SRC_BIT;
        readable.pNext = chain.head();
    }
#endif
    return belowInspector(device).vkCreateBuffer(device, &readable, allocator, buffer);
}

VKAPI_ATTR VkResult VKAPI_CALL createReadableSwapchain(VkDevice device, const VkSwapchainCreateInfoKHR* info,
                                                       const VkAllocationCallbacks* allocator,
                                                       VkSwapchainKHR* swapchain) {
    VkSwapchainCreateInfoKHR readable = *info;
    readable.imageUsage |= VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    return belowInspector(device).vkCreateSwapchainKHR(device, &readable, allocator, swapchain);
}

VKAPI_ATTR VkResult VKAPI_CALL markPresentable(VkDevice device, VkSwapchainKHR swapchain,
                                               std::uint32_t* count, VkImage* images) {
    const VkResult result = belowInspector(device).vkGetSwapchainImagesKHR(device, swapchain, count, images);
    for (std::uint32_t index = 0; result >= 0 && images != nullptr && index < *count; ++index) {
        remember<PresentableImage>(&deviceOf(device), images[index]);
    }
    return result;
}

template <auto Create, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL createStoringPass(VkDevice device, const Info* info,
                                                 const VkAllocationCallbacks* allocator, VkRenderPass* pass) {
    std::vector attachments(info->pAttachments, info->pAttachments + info->attachmentCount);
    for (auto& attachment : attachments) {
        storeAnyway(attachment.storeOp);
        storeAnyway(attachment.stencilStoreOp);
    }
    if constexpr (requires { info->pSubpasses->viewMask; }) {
        for (const auto& subpass : std::span{info->pSubpasses, info->subpassCount}) {
            expectViews(device, subpass.viewMask);
        }
    } else if (const auto* views = findInChain<VkRenderPassMultiviewCreateInfo>(
                   info->pNext, VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO)) {
        for (const std::uint32_t mask : std::span{views->pViewMasks, views->subpassCount}) {
            expectViews(device, mask);
        }
    }
    Info storing = *info;
    storing.pAttachments = attachments.data();
    return (belowInspector(device).*Create)(device, &storing, allocator, pass);
}

Hooks deviceHooks() {
    return {
        STEPS_HOOK(vkCreateDevice, createInspectableDevice),
        STEPS_HOOK(vkDestroyDevice, collectAndDestroyDevice),
        STEPS_HOOK(vkCreateImage, createReadableImage),
        STEPS_HOOK(vkCreateBuffer, createReadableBuffer),
        STEPS_HOOK(vkCreateSwapchainKHR, createReadableSwapchain),
        STEPS_HOOK(vkGetSwapchainImagesKHR, markPresentable),
        STEPS_HOOK(vkCreateRenderPass, createStoringPass<&Dispatch::vkCreateRenderPass>),
        STEPS_HOOK(vkCreateRenderPass2, createStoringPass<&Dispatch::vkCreateRenderPass2>),
    };
}

} // namespace

const Abilities& abilitiesOf(const Device& device) {
    return *Registry<Abilities>::get().find(&device, 0);
}

void expectViews(VkDevice device, std::uint32_t viewMask) {
    std::atomic<std::uint32_t>& most = Registry<Abilities>::get().find(&deviceOf(device), 0)->views;
    const auto views = static_cast<std::uint32_t>(std::popcount(viewMask));
    for (std::uint32_t known = most; known < views && !most.compare_exchange_weak(known, views);) {
    }
}

bool canBePresented(const Device& device, VkImage image) {
    return recall<PresentableImage>(&device, image) != nullptr;
}

} // namespace steps::simulator::inspector

namespace steps::simulator {

Hooks inspectorHooks() {
    using namespace inspector;
    Hooks all;
    for (const auto hooks : {deviceHooks, recordingHooks, descriptorHooks, pipelineHooks, actionHooks,
                             writerHooks, submissionHooks}) {
        all = joined(all, isOn() ? hooks() : Hooks{});
    }
    return all;
}

} // namespace steps::simulator
