// Borrowed from chapter 05, which explains it: most objects, and so most mistakes, need a device.
#pragma once

#include "01_instance/instance.hpp"

#include <vector>

namespace steps {

inline vk::raii::Device borrowDevice(const vk::raii::PhysicalDevice& gpu) {
    std::vector<const char*> extensions;
    if (hasExtension(gpu.enumerateDeviceExtensionProperties(), "VK_KHR_portability_subset")) {
        extensions.push_back("VK_KHR_portability_subset");
    }
    const float priority = 1;
    const vk::DeviceQueueCreateInfo queue{
        .queueFamilyIndex = 0, .queueCount = 1, .pQueuePriorities = &priority};
    return gpu.createDevice({
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
    });
}

} // namespace steps
