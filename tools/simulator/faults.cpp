// VKSTEPS_FAIL: a chosen call returns a chosen result, with the effects that the specification gives that
// result.
#include "faults.hpp"

#include "helpers.hpp"
#include "registry.hpp"
#include "settings.hpp"

#include <atomic>

namespace steps::simulator {
namespace {

/// A swapchain that is out of date stays so, and so does a surface that is lost.
struct SwapchainHealth {
    VkSurfaceKHR surface{};
    bool outOfDate = false;
};
struct LostSurface {};

std::atomic<std::uint64_t> creations;
std::atomic<std::uint64_t> acquires;
std::atomic<std::uint64_t> presents;

const Dispatch& belowFaults(const void* handle) {
    return stackOf(handle).below(Stage::faults);
}

/// Counts one call, and returns the result that was asked of it, or else success.
VkResult planned(const char* function, std::atomic<std::uint64_t>& calls) {
    const std::uint64_t call = ++calls;
    for (const Fault& fault : settings().faults) {
        if (fault.call == call && fault.function == function) {
            return fault.result;
        }
    }
    return VK_SUCCESS;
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
    const VkResult fault =
        inflict(planned("vkCreateSwapchainKHR", creations), *owner.instance, info->surface);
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
    const VkResult fault = inflict(planned("vkAcquireNextImageKHR", acquires), deviceOf(device), swapchain);
    return fault < 0 ? fault
                     : worseOf(fault, belowFaults(device).vkAcquireNextImageKHR(device, swapchain, timeout,
                                                                                semaphore, fence, index));
}

VKAPI_ATTR VkResult VKAPI_CALL acquire2OrFail(VkDevice device, const VkAcquireNextImageInfoKHR* info,
                                              std::uint32_t* index) {
    const VkResult fault =
        inflict(planned("vkAcquireNextImageKHR", acquires), deviceOf(device), info->swapchain);
    return fault < 0 ? fault
                     : worseOf(fault, belowFaults(device).vkAcquireNextImage2KHR(device, info, index));
}

/// A present that is rejected still waits on its semaphores and gives up its image, so it is really made.
VKAPI_ATTR VkResult VKAPI_CALL presentOrFail(VkQueue queue, const VkPresentInfoKHR* info) {
    const VkResult fault = planned("vkQueuePresentKHR", presents);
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

template <auto Function, typename... Rest>
VKAPI_ATTR VkResult VKAPI_CALL unlessLost(VkPhysicalDevice gpu, VkSurfaceKHR surface, Rest... rest) {
    return isLost(instanceOf(gpu), surface) ? VK_ERROR_SURFACE_LOST_KHR
                                            : (belowFaults(gpu).*Function)(gpu, surface, rest...);
}

template <auto Function, typename... Rest>
VKAPI_ATTR VkResult VKAPI_CALL unlessLost2(VkPhysicalDevice gpu, const VkPhysicalDeviceSurfaceInfo2KHR* info,
                                           Rest... rest) {
    return isLost(instanceOf(gpu), info->surface) ? VK_ERROR_SURFACE_LOST_KHR
                                                  : (belowFaults(gpu).*Function)(gpu, info, rest...);
}

VKAPI_ATTR VkResult VKAPI_CALL supportUnlessLost(VkPhysicalDevice gpu, std::uint32_t family,
                                                 VkSurfaceKHR surface, VkBool32* supported) {
    return isLost(instanceOf(gpu), surface)
               ? VK_ERROR_SURFACE_LOST_KHR
               : belowFaults(gpu).vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surface, supported);
}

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

std::vector<Fallible> fallibleFunctions() {
    return {
        {"vkAcquireNextImageKHR",
         {VK_SUBOPTIMAL_KHR, VK_ERROR_OUT_OF_DATE_KHR, VK_ERROR_SURFACE_LOST_KHR, VK_ERROR_OUT_OF_HOST_MEMORY,
          VK_ERROR_OUT_OF_DEVICE_MEMORY}},
        {"vkQueuePresentKHR", {VK_SUBOPTIMAL_KHR, VK_ERROR_OUT_OF_DATE_KHR, VK_ERROR_SURFACE_LOST_KHR}},
        // The specification does not list out-of-date here, but drivers return it while a window is dragged.
        {"vkCreateSwapchainKHR",
         {VK_ERROR_OUT_OF_DATE_KHR, VK_ERROR_SURFACE_LOST_KHR, VK_ERROR_INITIALIZATION_FAILED,
          VK_ERROR_NATIVE_WINDOW_IN_USE_KHR, VK_ERROR_OUT_OF_HOST_MEMORY, VK_ERROR_OUT_OF_DEVICE_MEMORY}},
    };
}

void resetFaults() {
    creations = 0;
    acquires = 0;
    presents = 0;
}

Hooks faultHooks() {
    if (settings().faults.empty()) {
        return {};
    }
    return {
        STEPS_HOOK(vkCreateSwapchainKHR, createOrFail),
        STEPS_HOOK(vkAcquireNextImageKHR, acquireOrFail),
        STEPS_HOOK(vkAcquireNextImage2KHR, acquire2OrFail),
        STEPS_HOOK(vkQueuePresentKHR, presentOrFail),
        STEPS_HOOK(vkDestroySwapchainKHR, forgetSwapchain),
        STEPS_HOOK(vkDestroySurfaceKHR, forgetSurface),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceSupportKHR, supportUnlessLost),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR,
                   unlessLost<&Dispatch::vkGetPhysicalDeviceSurfaceCapabilitiesKHR>),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceFormatsKHR,
                   unlessLost<&Dispatch::vkGetPhysicalDeviceSurfaceFormatsKHR>),
        STEPS_HOOK(vkGetPhysicalDeviceSurfacePresentModesKHR,
                   unlessLost<&Dispatch::vkGetPhysicalDeviceSurfacePresentModesKHR>),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceCapabilities2KHR,
                   unlessLost2<&Dispatch::vkGetPhysicalDeviceSurfaceCapabilities2KHR>),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceFormats2KHR,
                   unlessLost2<&Dispatch::vkGetPhysicalDeviceSurfaceFormats2KHR>),
    };
}

} // namespace steps::simulator
