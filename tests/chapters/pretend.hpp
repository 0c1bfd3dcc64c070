// Makes a GPU give other answers than its driver does. Vulkan-Hpp calls Vulkan through a table of function
// pointers, and these replace one entry, for as long as that GPU lives. Validation still sees the truth.
#pragma once

#include "05_device/gpu.hpp"

#include <functional>
#include <type_traits>
#include <utility>

namespace steps::test {

inline auto& functionsOf(const Gpu& gpu) {
    const auto& table = *gpu.physicalDevice.getDispatcher();
    return const_cast<std::remove_cvref_t<decltype(table)>&>(table);
}

/// Each answer about the surface passes through `change`. Call it once for a GPU.
inline void pretendSurface(const Gpu& gpu, std::function<void(VkSurfaceCapabilitiesKHR&)> change) {
    static PFN_vkGetPhysicalDeviceSurfaceCapabilitiesKHR ask = nullptr;
    static std::function<void(VkSurfaceCapabilitiesKHR&)> edit;
    edit = std::move(change);
    ask = std::exchange(functionsOf(gpu).vkGetPhysicalDeviceSurfaceCapabilitiesKHR,
                        [](VkPhysicalDevice device, VkSurfaceKHR surface, VkSurfaceCapabilitiesKHR* answer) {
                            const VkResult result = ask(device, surface, answer);
                            edit(*answer);
                            return result;
                        });
}

/// No memory type has these flags any more. Call it once for a GPU.
inline void pretendMemoryLacks(const Gpu& gpu, VkMemoryPropertyFlags flags) {
    static PFN_vkGetPhysicalDeviceMemoryProperties ask = nullptr;
    static VkMemoryPropertyFlags lacking = 0;
    lacking = flags;
    ask = std::exchange(functionsOf(gpu).vkGetPhysicalDeviceMemoryProperties,
                        [](VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties* answer) {
                            ask(device, answer);
                            for (VkMemoryType& type : answer->memoryTypes) {
                                type.propertyFlags &= ~lacking;
                            }
                        });
}

} // namespace steps::test
