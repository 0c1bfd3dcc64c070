#include "05_device/device.hpp"

#include "01_instance/instance.hpp"

#include <optional>

namespace steps {
namespace {

constexpr const char* portabilitySubsetName = VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME;

std::optional<std::uint32_t> findFamily(std::span<const QueueFamily> families,
                                        const std::function<bool(const QueueFamily&)>& suits) {
    for (std::uint32_t index = 0; index < families.size(); ++index) {
        if (suits(families[index])) {
            return index;
        }
    }
    return std::nullopt;
}

} // namespace

// [begin plan-queues]
QueuePlan planQueues(std::span<const QueueFamily> families) {
    using enum vk::QueueFlagBits;
    const auto drawsAndPresents = [](const QueueFamily& family) {
        return family.canDrawAndCompute() && family.canPresent;
    };
    const auto computesOnly = [](const QueueFamily& family) {
        return (family.flags & (eGraphics | eCompute)) == eCompute;
    };
    const auto transfersOnly = [](const QueueFamily& family) {
        return (family.flags & (eGraphics | eCompute | eTransfer)) == eTransfer;
    };

    // Where one family can both draw and present, no image has to pass between two.
    const std::optional<std::uint32_t> both = findFamily(families, drawsAndPresents);
    const std::uint32_t graphics =
        both.value_or(findFamily(families, &QueueFamily::canDrawAndCompute).value_or(0));
    return {
        .graphics = graphics,
        .present = both.value_or(findFamily(families, &QueueFamily::canPresent).value_or(graphics)),
        // Separate families can work beside the graphics queue, but many GPUs have none.
        .compute = findFamily(families, computesOnly).value_or(graphics),
        .transfer = findFamily(families, transfersOnly).value_or(graphics),
    };
}
// [end plan-queues]

// [begin priorities]
std::map<std::uint32_t, float> choosePriorities(const QueuePlan& plan) {
    // A map, because a family may be listed only once. What the user is waiting to see comes first.
    std::map<std::uint32_t, float> priorities;
    priorities[plan.transfer] = 0.5f;
    priorities[plan.compute] = 0.5f;
    priorities[plan.present] = 1.0f;
    priorities[plan.graphics] = 1.0f;
    return priorities;
}
// [end priorities]

// [begin optional-features]
vk::PhysicalDeviceFeatures chooseOptionalFeatures(const vk::PhysicalDeviceFeatures& available) {
    // Not all of `available`: some features, such as robustBufferAccess, cost speed once they are on.
    return {
        .independentBlend = available.independentBlend,
        .sampleRateShading = available.sampleRateShading,
        .fillModeNonSolid = available.fillModeNonSolid,
        .samplerAnisotropy = available.samplerAnisotropy,
    };
}
// [end optional-features]

// [begin extensions]
std::vector<const char*> chooseDeviceExtensions(const GpuInfo& gpu, const GpuNeeds& needs) {
    std::vector<const char*> extensions = needs.extensions;
    // Where a GPU offers this one, we must enable it. That is how we admit that it lacks parts of Vulkan.
    if (hasExtension(gpu.extensions, portabilitySubsetName)) {
        extensions.push_back(portabilitySubsetName);
    }
    return extensions;
}
// [end extensions]

// [begin subset]
std::optional<SubsetFeatures> querySubset(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info) {
    if (!hasExtension(info.extensions, portabilitySubsetName)) {
        return std::nullopt;
    }
    return gpu.getFeatures2<vk::PhysicalDeviceFeatures2, SubsetFeatures>().get<SubsetFeatures>();
}
// [end subset]

vk::raii::Device createDevice(const vk::raii::PhysicalDevice& gpu, const QueuePlan& plan,
                              std::span<const char* const> extensions,
                              const vk::PhysicalDeviceFeatures& features,
                              std::optional<SubsetFeatures> subset, const DeviceAmendment& amend) {
    // [begin queue-infos]
    const std::map<std::uint32_t, float> priorities = choosePriorities(plan);
    std::vector<vk::DeviceQueueCreateInfo> queues;
    queues.reserve(priorities.size());
    for (const auto& [family, priority] : priorities) {
        queues.push_back({.queueFamilyIndex = family, .queueCount = 1, .pQueuePriorities = &priority});
    }
    // [end queue-infos]

    // [begin create]
    // Every Vulkan 1.3 GPU has these, but each is off until it is asked for.
    vk::PhysicalDeviceVulkan12Features features12{
        .pNext = subset ? &*subset : nullptr,
        .separateDepthStencilLayouts = VK_TRUE, // For chapter 18.
    };
    const vk::PhysicalDeviceVulkan13Features features13{
        .pNext = &features12,
        .shaderDemoteToHelperInvocation = VK_TRUE, // GLSL's `discard` compiles to one of these two.
        .shaderTerminateInvocation = VK_TRUE,
        .synchronization2 = VK_TRUE,
        .dynamicRendering = VK_TRUE,
        .maintenance4 = VK_TRUE, // Compute shaders that are compiled for 1.3 may need it.
    };
    vk::DeviceCreateInfo info{
        .pNext = &features13,
        .queueCreateInfoCount = static_cast<std::uint32_t>(queues.size()),
        .pQueueCreateInfos = queues.data(),
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
        .pEnabledFeatures = &features,
    };
    if (amend) { // Chapters from 27 on ask for more.
        amend({.info = info, .features12 = features12});
    }
    return gpu.createDevice(info);
    // [end create]
}

} // namespace steps
