// Features and extensions that a GPU lacks. It does not list them, and a device that asks for one is refused.
#include "gpu/chain.hpp"
#include "gpu/decoy.hpp"
#include "helpers.hpp"
#include "report.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

const Dispatch& belowFeatures(VkPhysicalDevice gpu) {
    return stackOf(gpu).below(Stage::features);
}

bool hasFeature(const GpuProfile& gpu, const std::string& name) {
    return gpu.features.allows(name) &&
           (!name.starts_with("sparseResidency") || gpu.features.allows("sparseBinding"));
}

/// Calls `visit(name, value)` for each feature in a plain struct and in a chain.
template <typename Visit>
void forEachFeature(const VkPhysicalDeviceFeatures* plain, const void* chain, const Visit& visit) {
    static const Type& plainType = *findType("VkPhysicalDeviceFeatures");
    const auto within = [&](const Type& type, char* address) {
        for (const Field& field : std::span{type.fields, type.count}) {
            if (field.type->kind == Kind::boolean) {
                visit(field.name, *reinterpret_cast<VkBool32*>(address + field.offset));
            }
        }
    };
    if (plain != nullptr) {
        within(plainType, reinterpret_cast<char*>(const_cast<VkPhysicalDeviceFeatures*>(plain)));
    }
    forEachInChain(chain, [&](const Type& type, char* address) {
        if (type.tag == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2) {
            within(plainType, address + offsetof(VkPhysicalDeviceFeatures2, features));
        } else if (std::string_view{type.name}.find("Features") != std::string_view::npos) {
            within(type, address);
        }
    });
}

void applyProfile(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures* plain, void* chain) {
    const GpuProfile& wanted = profileOf(gpu);
    forEachFeature(plain, chain, [&](const std::string& name, VkBool32& feature) {
        const bool claimed = std::ranges::count(wanted.claimedFeatures, name) > 0;
        feature = hasFeature(wanted, name) && (feature != VK_FALSE || claimed) ? VK_TRUE : VK_FALSE;
    });
}

VKAPI_ATTR void VKAPI_CALL getFeatures(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures* features) {
    belowFeatures(gpu).vkGetPhysicalDeviceFeatures(gpu, features);
    applyProfile(gpu, features, nullptr);
}

VKAPI_ATTR void VKAPI_CALL getFeatures2(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures2* features) {
    belowFeatures(gpu).vkGetPhysicalDeviceFeatures2(gpu, features);
    applyProfile(gpu, &features->features, features->pNext);
}

VKAPI_ATTR VkResult VKAPI_CALL listExtensions(VkPhysicalDevice gpu, const char* layer, std::uint32_t* count,
                                              VkExtensionProperties* out) {
    auto extensions =
        listOf<VkExtensionProperties>(belowFeatures(gpu).vkEnumerateDeviceExtensionProperties, gpu, layer);
    std::erase_if(extensions, [&](const VkExtensionProperties& extension) {
        return !profileOf(gpu).extensions.allows(extension.extensionName);
    });
    return enumerate(extensions, count, out);
}

/// The loader refuses an extension that is not listed.
VKAPI_ATTR VkResult VKAPI_CALL createOrRefuse(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                              const VkAllocationCallbacks* allocator, VkDevice* handle) {
    const char* lacking = nullptr;
    forEachFeature(info->pEnabledFeatures, info->pNext, [&](const char* name, VkBool32 asked) {
        lacking = asked != VK_FALSE && !hasFeature(profileOf(gpu), name) ? name : lacking;
    });
    if (lacking != nullptr) {
        reportHint("feature", std::string{"The program enabled "} + lacking + ", which this GPU lacks.");
        return VK_ERROR_FEATURE_NOT_PRESENT;
    }
    return belowFeatures(gpu).vkCreateDevice(gpu, info, allocator, handle);
}

} // namespace

Hooks featureHooks() {
    if (profile().gpu.features.allowsAll() && profile().gpu.extensions.allowsAll() &&
        profile().gpu.claimedFeatures.empty()) {
        return {};
    }
    return {
        STEPS_HOOK(vkGetPhysicalDeviceFeatures, getFeatures),
        STEPS_HOOK(vkGetPhysicalDeviceFeatures2, getFeatures2),
        STEPS_HOOK(vkEnumerateDeviceExtensionProperties, listExtensions),
        STEPS_HOOK(vkCreateDevice, createOrRefuse),
    };
}

} // namespace steps::simulator
