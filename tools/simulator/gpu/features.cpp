// Features and extensions that a GPU lacks. It does not list them, and a device that asks for one is refused.
#include "gpu/chain.hpp"
#include "gpu/decoy.hpp"
#include "gpu/modeled.hpp"
#include "gpu/offer.hpp"
#include "helpers.hpp"
#include "report.hpp"
#include "settings.hpp"

#include <fmt/ranges.h>

namespace steps::simulator {
namespace {

const Dispatch& belowFeatures(VkPhysicalDevice gpu) {
    return stackOf(gpu).below(Stage::features);
}

void applyProfile(VkPhysicalDevice gpu, VkPhysicalDeviceFeatures* plain, void* chain) {
    const Offer& offer = offerOf(gpu);
    forEachFeature(plain, chain, [&](const Type& holder, const std::string& name, VkBool32& feature) {
        const bool isThere = (feature != VK_FALSE && offer.knowsStruct(holder.name)) ||
                             std::ranges::count(profileOf(gpu).claimedFeatures, name) > 0;
        feature = isThere && offer.allowsFeature(name) ? VK_TRUE : VK_FALSE;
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
        return layer == nullptr && !offerOf(gpu).hasExtension(extension.extensionName);
    });
    return enumerate(extensions, count, out);
}

/// A program may take another path where it finds one of these, and no simulated GPU would show that path.
VKAPI_ATTR VkResult VKAPI_CALL createAndNote(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                             const VkAllocationCallbacks* allocator, VkDevice* handle) {
    std::set<std::string_view> names{info->ppEnabledExtensionNames,
                                     info->ppEnabledExtensionNames + info->enabledExtensionCount};
    std::erase_if(names, isModeled);
    if (!names.empty()) {
        reportUnchecked(fmt::format("The program enables {}, which the simulator does not model, and hides "
                                    "wherever it simulates queues, memory or a display.",
                                    fmt::join(names, ", ")));
    }
    if (hasFeature(*info, "meshShader") || hasFeature(*info, "shaderObject")) {
        reportUnchecked("Some hazards of mesh shaders and shader objects. Validation may not follow their "
                        "descriptors, and the simulator finds only a read after a write in one command "
                        "buffer, on `discrete` and `lagging`.");
    }
    return belowFeatures(gpu).vkCreateDevice(gpu, info, allocator, handle);
}

/// The loader refuses an extension that is not listed.
VKAPI_ATTR VkResult VKAPI_CALL createOrRefuse(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                              const VkAllocationCallbacks* allocator, VkDevice* handle) {
    const Offer& offer = offerOf(gpu);
    const char* lacking = nullptr;
    forEachFeature(
        info->pEnabledFeatures, info->pNext, [&](const Type& holder, const char* name, VkBool32 asked) {
            if (asked != VK_FALSE && !(offer.allowsFeature(name) && offer.knowsStruct(holder.name))) {
                lacking = name;
            }
        });
    if (lacking != nullptr) {
        reportHint("feature", std::string{"The program enabled "} + lacking + ", which this GPU lacks.");
        return VK_ERROR_FEATURE_NOT_PRESENT;
    }
    return createAndNote(gpu, info, allocator, handle);
}

} // namespace

Hooks featureHooks() {
    const GpuProfile& gpu = profile().gpu;
    if (gpu.features.allowsAll() && gpu.extensions.allowsAll() && gpu.claimedFeatures.empty() &&
        !gpu.apiVersion) {
        return profile().name.empty() ? Hooks{} : Hooks{STEPS_HOOK(vkCreateDevice, createAndNote)};
    }
    return {
        STEPS_HOOK(vkGetPhysicalDeviceFeatures, getFeatures),
        STEPS_HOOK(vkGetPhysicalDeviceFeatures2, getFeatures2),
        STEPS_HOOK(vkEnumerateDeviceExtensionProperties, listExtensions),
        STEPS_HOOK(vkCreateDevice, createOrRefuse),
    };
}

} // namespace steps::simulator
