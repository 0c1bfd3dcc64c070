// The calls that could carry one of the layer's own handles down to the loader or the driver, which would
// take it for one of theirs.
#include "display/surface.hpp"
#include "display/swapchain.hpp"
#include "helpers.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

/// Of one slot, by object.
using PrivateData = std::map<std::uint64_t, std::uint64_t>;
std::mutex privateDataMutex;

const Dispatch& belowOwn(VkDevice device) {
    return stackOf(device).below(Stage::swapchain);
}

bool isOurs(VkDevice handle, VkObjectType type, std::uint64_t object) {
    const Device& device = deviceOf(handle);
    switch (type) {
    case VK_OBJECT_TYPE_SWAPCHAIN_KHR:
        return recall<Swapchain>(&device, object) != nullptr;
    case VK_OBJECT_TYPE_SURFACE_KHR:
        return recall<Surface>(device.instance, object) != nullptr;
    case VK_OBJECT_TYPE_QUEUE:
    case VK_OBJECT_TYPE_PHYSICAL_DEVICE:
        return profile().simulatesQueues();
    default:
        return false;
    }
}

template <auto Function, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL annotate(VkDevice device, const Info* info) {
    return isOurs(device, info->objectType, info->objectHandle) ? VK_SUCCESS
                                                                : (belowOwn(device).*Function)(device, info);
}

/// The caller holds the mutex.
PrivateData& dataOf(VkDevice device, VkPrivateDataSlot slot) {
    PrivateData* data = recall<PrivateData>(&deviceOf(device), slot);
    return data != nullptr ? *data : remember<PrivateData>(&deviceOf(device), slot);
}

VKAPI_ATTR VkResult VKAPI_CALL setPrivateData(VkDevice device, VkObjectType type, std::uint64_t object,
                                              VkPrivateDataSlot slot, std::uint64_t value) {
    if (!isOurs(device, type, object)) {
        return belowOwn(device).vkSetPrivateData(device, type, object, slot, value);
    }
    const std::lock_guard lock{privateDataMutex};
    dataOf(device, slot)[object] = value;
    return VK_SUCCESS;
}

VKAPI_ATTR void VKAPI_CALL getPrivateData(VkDevice device, VkObjectType type, std::uint64_t object,
                                          VkPrivateDataSlot slot, std::uint64_t* value) {
    if (!isOurs(device, type, object)) {
        return belowOwn(device).vkGetPrivateData(device, type, object, slot, value);
    }
    const std::lock_guard lock{privateDataMutex};
    *value = dataOf(device, slot)[object];
}

/// An image that is to share the memory of one of ours is an ordinary image.
VKAPI_ATTR VkResult VKAPI_CALL createAlias(VkDevice device, const VkImageCreateInfo* info,
                                           const VkAllocationCallbacks* allocator, VkImage* image) {
    const auto* of = findInChain<VkImageSwapchainCreateInfoKHR>(
        info->pNext, VK_STRUCTURE_TYPE_IMAGE_SWAPCHAIN_CREATE_INFO_KHR);
    VkImageCreateInfo plain = *info;
    if (of != nullptr && recall<Swapchain>(&deviceOf(device), of->swapchain) != nullptr) {
        plain.pNext = nullptr;
    }
    return belowOwn(device).vkCreateImage(device, &plain, allocator, image);
}

VKAPI_ATTR VkResult VKAPI_CALL bindAliases(VkDevice device, std::uint32_t count,
                                           const VkBindImageMemoryInfo* infos) {
    std::vector<VkBindImageMemoryInfo> plain(infos, infos + count);
    for (VkBindImageMemoryInfo& info : plain) {
        const auto* to = findInChain<VkBindImageMemorySwapchainInfoKHR>(
            info.pNext, VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
        if (const Swapchain* swapchain =
                to != nullptr ? recall<Swapchain>(&deviceOf(device), to->swapchain) : nullptr) {
            info = {.sType = info.sType, .image = info.image, .memory = swapchain->memoryOf(to->imageIndex)};
        }
    }
    return belowOwn(device).vkBindImageMemory2(device, count, plain.data());
}

} // namespace

Hooks ownHandleHooks() {
    return {
        STEPS_HOOK(vkSetDebugUtilsObjectNameEXT, annotate<&Dispatch::vkSetDebugUtilsObjectNameEXT>),
        STEPS_HOOK(vkSetDebugUtilsObjectTagEXT, annotate<&Dispatch::vkSetDebugUtilsObjectTagEXT>),
        STEPS_HOOK(vkSetPrivateData, setPrivateData),
        STEPS_HOOK(vkGetPrivateData, getPrivateData),
        STEPS_FORGET_ON(vkDestroyPrivateDataSlot, Stage::swapchain, PrivateData),
        STEPS_HOOK(vkCreateImage, createAlias),
        STEPS_HOOK(vkBindImageMemory2, bindAliases),
    };
}

} // namespace steps::simulator
