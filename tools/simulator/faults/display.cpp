// Faults of surfaces and swapchains, with the lasting effects that the specification gives each result.
#include "faults/plan.hpp"
#include "helpers.hpp"

namespace steps::simulator {
namespace {

/// A swapchain that is out of date stays so, and so does a surface that is lost.
struct SwapchainHealth {
    VkSurfaceKHR surface{};
    bool outOfDate = false;
};
struct LostSurface {};

const Dispatch& belowFaults(const void* handle) {
    return stackOf(handle).below(Stage::faults);
}

bool isLost(const Instance& instance, VkSurfaceKHR surface) {
    return Registry<LostSurface>::get().find(&instance, bitsOf(surface)) != nullptr;
}

/// Makes a fault last, and returns the worst that has befallen the surface so far.
VkResult inflict(VkResult fault, const Instance& instance, VkSurfaceKHR surface) {
    if (fault == VK_ERROR_SURFACE_LOST_KHR) {
        Registry<LostSurface>::get().add(&instance, bitsOf(surface), std::make_unique<LostSurface>());
    }
    return isLost(instance, surface) ? VK_ERROR_SURFACE_LOST_KHR : fault;
}

VkResult inflict(VkResult fault, const Device& device, VkSwapchainKHR swapchain) {
    SwapchainHealth* health = Registry<SwapchainHealth>::get().find(&device, bitsOf(swapchain));
    if (health == nullptr) {
        return fault;
    }
    health->outOfDate = health->outOfDate || fault == VK_ERROR_OUT_OF_DATE_KHR;
    return worseOf(inflict(fault, *device.instance, health->surface),
                   health->outOfDate ? VK_ERROR_OUT_OF_DATE_KHR : VK_SUCCESS);
}

VKAPI_ATTR VkResult VKAPI_CALL createOrFail(VkDevice device, const VkSwapchainCreateInfoKHR* info,
                                            const VkAllocationCallbacks* allocator, VkSwapchainKHR* handle) {
    const Device& owner = deviceOf(device);
    const VkResult fault = inflict(plannedResult(offsetof(Dispatch, vkCreateSwapchainKHR), device),
                                   *owner.instance, info->surface);
    // Even a creation that fails retires the old swapchain, and only a real creation can do that.
    VkSwapchainKHR created{};
    if (const VkResult result = belowFaults(device).vkCreateSwapchainKHR(device, info, allocator, &created);
        result != VK_SUCCESS) {
        return result;
    }
    if (fault != VK_SUCCESS) {
        belowFaults(device).vkDestroySwapchainKHR(device, created, allocator);
        return fault;
    }
    *handle = created;
    Registry<SwapchainHealth>::get()
        .add(&owner, bitsOf(created), std::make_unique<SwapchainHealth>())
        .surface = info->surface;
    return VK_SUCCESS;
}

/// An acquire that fails takes no image and signals nothing. A suboptimal one does both.
VKAPI_ATTR VkResult VKAPI_CALL acquireOrFail(VkDevice device, VkSwapchainKHR swapchain, std::uint64_t timeout,
                                             VkSemaphore semaphore, VkFence fence, std::uint32_t* index) {
    const VkResult fault = inflict(plannedResult(offsetof(Dispatch, vkAcquireNextImageKHR), device),
                                   deviceOf(device), swapchain);
    return fault < 0 ? fault
                     : worseOf(fault, belowFaults(device).vkAcquireNextImageKHR(device, swapchain, timeout,
                                                                                semaphore, fence, index));
}

VKAPI_ATTR VkResult VKAPI_CALL acquire2OrFail(VkDevice device, const VkAcquireNextImageInfoKHR* info,
                                              std::uint32_t* index) {
    const VkResult fault = inflict(plannedResult(offsetof(Dispatch, vkAcquireNextImageKHR), device),
                                   deviceOf(device), info->swapchain);
    return fault < 0 ? fault
                     : worseOf(fault, belowFaults(device).vkAcquireNextImage2KHR(device, info, index));
}

/// A present that is rejected still waits on its semaphores and gives up its image, so it is really made.
VKAPI_ATTR VkResult VKAPI_CALL presentOrFail(VkQueue queue, const VkPresentInfoKHR* info) {
    const VkResult fault = plannedResult(offsetof(Dispatch, vkQueuePresentKHR), queue);
    // These are not rejections: nothing is queued.
    if (fault == VK_ERROR_OUT_OF_HOST_MEMORY || fault == VK_ERROR_OUT_OF_DEVICE_MEMORY ||
        fault == VK_ERROR_DEVICE_LOST) {
        std::fill_n(info->pResults, info->pResults != nullptr ? info->swapchainCount : 0, fault);
        return fault;
    }
    VkResult overall = belowFaults(queue).vkQueuePresentKHR(queue, info);
    for (std::uint32_t which = 0; which < info->swapchainCount; ++which) {
        const VkResult result = inflict(fault, deviceOf(queue), info->pSwapchains[which]);
        if (info->pResults != nullptr) {
            info->pResults[which] = worseOf(info->pResults[which], result);
        }
        overall = worseOf(overall, result);
    }
    return overall;
}

VkSurfaceKHR surfaceIn(VkSurfaceKHR surface, auto...) {
    return surface;
}

VkSurfaceKHR surfaceIn(const VkPhysicalDeviceSurfaceInfo2KHR* info, auto...) {
    return info->surface;
}

VkSurfaceKHR surfaceIn(std::uint32_t /*family*/, VkSurfaceKHR surface, VkBool32*) {
    return surface;
}

template <auto Function, std::size_t Slot, typename... Rest>
VKAPI_ATTR VkResult VKAPI_CALL queryOrFail(VkPhysicalDevice gpu, Rest... rest) {
    const VkResult fault = inflict(plannedResult(Slot), instanceOf(gpu), surfaceIn(rest...));
    return fault != VK_SUCCESS ? fault : (belowFaults(gpu).*Function)(gpu, rest...);
}

#define STEPS_SURFACE_QUERY(name) STEPS_HOOK(name, (queryOrFail<&Dispatch::name, offsetof(Dispatch, name)>))

VKAPI_ATTR void VKAPI_CALL forgetSwapchain(VkDevice device, VkSwapchainKHR swapchain,
                                           const VkAllocationCallbacks* allocator) {
    Registry<SwapchainHealth>::get().take(&deviceOf(device), bitsOf(swapchain));
    belowFaults(device).vkDestroySwapchainKHR(device, swapchain, allocator);
}

VKAPI_ATTR void VKAPI_CALL forgetSurface(VkInstance instance, VkSurfaceKHR surface,
                                         const VkAllocationCallbacks* allocator) {
    Registry<LostSurface>::get().take(&instanceOf(instance), bitsOf(surface));
    belowFaults(instance).vkDestroySurfaceKHR(instance, surface, allocator);
}

} // namespace

Hooks displayFaultHooks() {
    return {
        STEPS_HOOK(vkCreateSwapchainKHR, createOrFail),
        STEPS_HOOK(vkAcquireNextImageKHR, acquireOrFail),
        STEPS_HOOK(vkAcquireNextImage2KHR, acquire2OrFail),
        STEPS_HOOK(vkQueuePresentKHR, presentOrFail),
        STEPS_HOOK(vkDestroySwapchainKHR, forgetSwapchain),
        STEPS_HOOK(vkDestroySurfaceKHR, forgetSurface),
        STEPS_SURFACE_QUERY(vkGetPhysicalDeviceSurfaceSupportKHR),
        STEPS_SURFACE_QUERY(vkGetPhysicalDeviceSurfaceCapabilitiesKHR),
        STEPS_SURFACE_QUERY(vkGetPhysicalDeviceSurfaceFormatsKHR),
        STEPS_SURFACE_QUERY(vkGetPhysicalDeviceSurfacePresentModesKHR),
        STEPS_SURFACE_QUERY(vkGetPhysicalDeviceSurfaceCapabilities2KHR),
        STEPS_SURFACE_QUERY(vkGetPhysicalDeviceSurfaceFormats2KHR),
    };
}

} // namespace steps::simulator
