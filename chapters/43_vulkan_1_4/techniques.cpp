#include "43_vulkan_1_4/techniques.hpp"

#include "common/layers.hpp"
#include "common/log.hpp"

#include <fmt/format.h>

#include <array>

namespace steps {
namespace {

// [begin present-fences]
// The same feature has two names, and each needs an instance extension of its own.
const FeatureSet presentFences{
    .name = VK_KHR_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME,
    .extensions = {VK_KHR_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME},
    .features = {&vk::PhysicalDeviceSwapchainMaintenance1FeaturesKHR::swapchainMaintenance1},
};
const FeatureSet olderPresentFences{
    .name = VK_EXT_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME,
    .extensions = {VK_EXT_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME},
    .features = presentFences.features,
};

void askForPresentFences(GpuExtras& extras) {
    const std::vector<vk::ExtensionProperties> offered = offeredInstanceExtensions(vk::raii::Context{});
    if (!hasExtension(offered, VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME)) {
        return;
    }
    extras.instanceExtensions.push_back(VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME);
    if (hasExtension(offered, VK_KHR_SURFACE_MAINTENANCE_1_EXTENSION_NAME)) {
        extras.instanceExtensions.push_back(VK_KHR_SURFACE_MAINTENANCE_1_EXTENSION_NAME);
        extras.optional.push_back(presentFences);
    }
    if (hasExtension(offered, VK_EXT_SURFACE_MAINTENANCE_1_EXTENSION_NAME)) {
        extras.instanceExtensions.push_back(VK_EXT_SURFACE_MAINTENANCE_1_EXTENSION_NAME);
        extras.optional.push_back(olderPresentFences);
    }
}
// [end present-fences]

struct Technique {
    const char* name;
    const FeatureSet* set;
    const char* fallback;
};

constexpr std::array<Technique, 5> techniques{{
    {"local-read", &localRead, "the courtyard takes three passes"},
    {"host-copy", &hostImageCopy, "the boat goes through a staging buffer"},
    {"shader-objects", &shaderObjects, "the boat is drawn with pipelines"},
    {"unified-layouts", &unifiedLayouts, "each use of an image has its own layout"},
    {"present-fences", &presentFences, "the frame loop is chapter 09's"},
}};

bool isWanted(const Technique& technique, const std::string& without) {
    return without != technique.name && without != "all";
}

} // namespace

std::vector<std::string> techniqueNames() {
    std::vector<std::string> names{"all"};
    for (const Technique& technique : techniques) {
        names.emplace_back(technique.name);
    }
    return names;
}

GpuExtras askForTechniques(const std::string& without) {
    GpuExtras extras;
    for (const Technique& technique : techniques) {
        if (!isWanted(technique, without)) {
            continue;
        }
        if (technique.set != &presentFences) {
            extras.optional.push_back(*technique.set);
        } else {
            askForPresentFences(extras);
        }
    }
    return extras;
}

bool hasPresentFences(const Gpu& gpu) {
    return gpu.has(presentFences) || gpu.has(olderPresentFences);
}

void reportFallbacks(const Gpu& gpu, const std::string& without) {
    for (const Technique& technique : techniques) {
        const FeatureSet& set = *technique.set;
        const bool isOn = &set == &presentFences ? hasPresentFences(gpu) : gpu.has(set);
        if (isWanted(technique, without) && !isOn) {
            const char* version = gpu.info.apiVersion < set.apiVersion ? "Vulkan 1.4's " : "";
            logNotice(fmt::format("this GPU lacks {}{}, so {}.", version, set.name, technique.fallback));
        }
    }
}

} // namespace steps
