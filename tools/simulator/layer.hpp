// What the layer knows about each instance and device.
#pragma once

#include "stages.hpp"

#include <vulkan/vk_layer.h>

#include <map>
#include <mutex>
#include <string>

namespace steps::simulator {

struct Instance {
    VkInstance handle{};
    PFN_vkGetInstanceProcAddr nextProcAddr{};
    PFN_GetPhysicalDeviceProcAddr nextGpuProcAddr{};
    PFN_vkDestroyInstance destroy{};
    Stack calls;
    std::map<std::string, PFN_vkVoidFunction> platformCalls;
    bool hasColorSpaces = false;
};

struct Queue {
    VkQueue handle{};
    std::uint32_t family = 0;
};

struct Device {
    VkDevice handle{};
    VkPhysicalDevice gpu{};
    Instance* instance{};
    PFN_vkGetDeviceProcAddr nextProcAddr{};
    PFN_vkDestroyDevice destroy{};
    /// Makes a queue or a command buffer that the layer got for itself usable by the layers below.
    PFN_vkSetDeviceLoaderData adopt{};
    Stack calls;
    /// As the program sees them.
    std::vector<Queue> queues;
    /// Signals for each acquire. It is the first of `queues`, under the mutex, unless queues are simulated.
    VkQueue displayQueue{};
    std::mutex sharedQueueMutex;
};

/// From a VkInstance or a VkPhysicalDevice.
Instance& instanceOf(const void* handle);
/// From a VkDevice, a VkQueue or a VkCommandBuffer.
Device& deviceOf(const void* handle);
/// Null for a VkInstance or a VkPhysicalDevice.
Device* findDevice(const void* handle);
/// From any of the five.
const Stack& stackOf(const void* handle);

std::uint32_t familyOf(VkQueue queue);

/// Prints one line on standard error.
void complain(const std::string& message);

} // namespace steps::simulator
