#include "05_device/device.hpp"

namespace steps {

// [begin queue-infos]
std::vector<vk::DeviceQueueCreateInfo> describeQueues(const std::map<std::uint32_t, float>& priorities) {
    std::vector<vk::DeviceQueueCreateInfo> queues;
    queues.reserve(priorities.size());
    for (const auto& [family, priority] : priorities) {
        queues.push_back({.queueFamilyIndex = family, .queueCount = 1, .pQueuePriorities = &priority});
    }
    return queues;
}
// [end queue-infos]

vk::raii::Device createDevice(const vk::raii::PhysicalDevice& gpu, const QueuePlan& plan,
                              std::span<const char* const> extensions,
                              const vk::PhysicalDeviceFeatures& features,
                              std::optional<SubsetFeatures> subset, const DeviceExtras& extras) {
    const std::map<std::uint32_t, float> priorities = choosePriorities(plan);
    const std::vector<vk::DeviceQueueCreateInfo> queues =
        extras.queues.empty() ? describeQueues(priorities) : extras.queues;

    // [begin create]
    // Every Vulkan 1.3 GPU has these, but each is off until it is asked for.
    vk::PhysicalDeviceVulkan12Features features12{
        .pNext = subset ? &*subset : nullptr,
        .separateDepthStencilLayouts = VK_TRUE, // For chapter 18.
    };
    vk::PhysicalDeviceVulkan13Features features13{
        .pNext = &features12,
        .shaderDemoteToHelperInvocation = VK_TRUE, // GLSL's `discard` compiles to one of these two.
        .shaderTerminateInvocation = VK_TRUE,
        .synchronization2 = VK_TRUE,
        .dynamicRendering = VK_TRUE,
        .maintenance4 = VK_TRUE, // Compute shaders that are compiled for 1.3 may need it.
    };

    // Later chapters ask for more features. Each is switched on in the struct that it belongs to.
    vk::PhysicalDeviceFeatures2 all{.pNext = &features13, .features = features};
    FeatureChain chain{all};
    for (const DeviceFeature& feature : extras.features) {
        chain[feature] = VK_TRUE;
    }

    return gpu.createDevice({
        .pNext = &features13,
        .queueCreateInfoCount = static_cast<std::uint32_t>(queues.size()),
        .pQueueCreateInfos = queues.data(),
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
        .pEnabledFeatures = &all.features,
    });
    // [end create]
}

} // namespace steps
