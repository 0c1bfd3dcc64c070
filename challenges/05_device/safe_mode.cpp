#include "challenge/safe_mode.hpp"

#include "01_instance/instance.hpp"

namespace steps {

Safety querySafety(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info) {
    Safety offered{
        .buffers = info.features.robustBufferAccess == VK_TRUE,
        .images = info.features13.robustImageAccess == VK_TRUE,
    };
    if (hasExtension(info.extensions, VK_EXT_ROBUSTNESS_2_EXTENSION_NAME)) {
        using Robustness2 = vk::PhysicalDeviceRobustness2FeaturesEXT;
        const Robustness2 strict =
            gpu.getFeatures2<vk::PhysicalDeviceFeatures2, Robustness2>().get<Robustness2>();
        offered.strictBuffers = strict.robustBufferAccess2 == VK_TRUE;
        offered.strictImages = strict.robustImageAccess2 == VK_TRUE;
        offered.nullDescriptors = strict.nullDescriptor == VK_TRUE;
    }
    return offered;
}

vk::raii::Device createSafeDevice(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info,
                                  const Safety& wanted) {
    const Safety offered = querySafety(gpu, info);
    vk::PhysicalDeviceRobustness2FeaturesEXT strict{
        .robustBufferAccess2 = wanted.strictBuffers && offered.strictBuffers,
        .robustImageAccess2 = wanted.strictImages && offered.strictImages,
        .nullDescriptor = wanted.nullDescriptors && offered.nullDescriptors,
    };
    vk::PhysicalDeviceVulkan13Features images{.robustImageAccess = wanted.images && offered.images};
    const vk::PhysicalDeviceFeatures buffers{
        // robustBufferAccess2 is allowed only together with this one.
        .robustBufferAccess = (wanted.buffers && offered.buffers) || strict.robustBufferAccess2,
    };

    std::vector<const char*> names = chooseDeviceExtensions(info, {});
    if (strict.robustBufferAccess2 || strict.robustImageAccess2 || strict.nullDescriptor) {
        names.push_back(VK_EXT_ROBUSTNESS_2_EXTENSION_NAME);
        images.pNext = &strict;
    }

    const float priority = 1;
    const vk::DeviceQueueCreateInfo queue{
        .queueFamilyIndex = planQueues(info.queueFamilies).graphics,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    return gpu.createDevice({
        .pNext = &images,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = static_cast<std::uint32_t>(names.size()),
        .ppEnabledExtensionNames = names.data(),
        .pEnabledFeatures = &buffers,
    });
}

} // namespace steps
