// A driver that implements only a subset of Vulkan. Its structs are provisional, and so are not in
// vulkan_core.h.
#include "gpu/portability.hpp"

#include "gpu/decoy.hpp"
#include "helpers.hpp"
#include "report.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

constexpr VkExtensionProperties subset{.extensionName = "VK_KHR_portability_subset", .specVersion = 1};

struct SubsetFeatures {
    static constexpr auto type = static_cast<VkStructureType>(1000163000);
    VkBaseOutStructure base;
    std::array<VkBool32, portabilityFeatures.size()> has;
};

struct SubsetProperties {
    static constexpr auto type = static_cast<VkStructureType>(1000163001);
    VkBaseOutStructure base;
    std::uint32_t minVertexInputBindingStrideAlignment;
};

const Dispatch& belowPortability(VkPhysicalDevice gpu) {
    return stackOf(gpu).below(Stage::portability);
}

VKAPI_ATTR VkResult VKAPI_CALL listWithSubset(VkPhysicalDevice gpu, const char* layer, std::uint32_t* count,
                                              VkExtensionProperties* out) {
    auto extensions =
        listOf<VkExtensionProperties>(belowPortability(gpu).vkEnumerateDeviceExtensionProperties, gpu, layer);
    if (layer == nullptr) {
        extensions.push_back(subset);
    }
    return enumerate(extensions, count, out);
}

VKAPI_ATTR void VKAPI_CALL getSubsetFeatures(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures2* out) {
    belowPortability(gpu).vkGetPhysicalDeviceFeatures2(gpu, out);
    auto* features = findInChain<SubsetFeatures>(out->pNext, SubsetFeatures::type);
    for (std::size_t index = 0; features != nullptr && index < portabilityFeatures.size(); ++index) {
        features->has[index] = profileOf(gpu).features.allows(portabilityFeatures[index]);
    }
}

VKAPI_ATTR void VKAPI_CALL getSubsetProperties(VkPhysicalDevice gpu, VkPhysicalDeviceProperties2* out) {
    belowPortability(gpu).vkGetPhysicalDeviceProperties2(gpu, out);
    if (auto* properties = findInChain<SubsetProperties>(out->pNext, SubsetProperties::type)) {
        properties->minVertexInputBindingStrideAlignment = profileOf(gpu).strideAlignment;
    }
}

VKAPI_ATTR VkResult VKAPI_CALL createWithoutSubset(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                                   const VkAllocationCallbacks* allocator, VkDevice* handle) {
    const auto* asked = findInChain<SubsetFeatures>(info->pNext, SubsetFeatures::type);
    for (std::size_t index = 0; asked != nullptr && index < portabilityFeatures.size(); ++index) {
        if (asked->has[index] != VK_FALSE && !profileOf(gpu).features.allows(portabilityFeatures[index])) {
            return VK_ERROR_FEATURE_NOT_PRESENT;
        }
    }
    std::vector<const char*> names{info->ppEnabledExtensionNames,
                                   info->ppEnabledExtensionNames + info->enabledExtensionCount};
    std::erase(names, std::string_view{subset.extensionName});
    VkDeviceCreateInfo plain = *info;
    plain.enabledExtensionCount = static_cast<std::uint32_t>(names.size());
    plain.ppEnabledExtensionNames = names.data();
    return belowPortability(gpu).vkCreateDevice(gpu, &plain, allocator, handle);
}

} // namespace

bool findsTheGpu(const VkInstanceCreateInfo& info) {
    const bool asked = (info.flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR) != 0 &&
                       enables(info, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    if (profile().gpu.portability && !asked) {
        reportHint("portability",
                   "The program found no driver, since it did not ask for portability enumeration.");
        return false;
    }
    return true;
}

Hooks portabilityHooks() {
    if (!profile().gpu.portability) {
        return {};
    }
    return {
        STEPS_HOOK(vkEnumerateDeviceExtensionProperties, listWithSubset),
        STEPS_HOOK(vkGetPhysicalDeviceFeatures2, getSubsetFeatures),
        STEPS_HOOK(vkGetPhysicalDeviceProperties2, getSubsetProperties),
        STEPS_HOOK(vkCreateDevice, createWithoutSubset),
    };
}

} // namespace steps::simulator
