// A second GPU, listed first. It is another handle for the driver's first, which the stages above describe by
// the profile's [decoy].
#include "gpu/decoy.hpp"

#include "helpers.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

struct Decoy {
    /// Every dispatchable handle starts with this.
    void* loaderData = nullptr;
    VkPhysicalDevice real{};
};

const Dispatch& belowDecoy(const void* handle) {
    return stackOf(handle).below(Stage::decoy);
}

/// An instance has one, so it is kept under the number 0.
VkPhysicalDevice decoyFor(VkPhysicalDevice real) {
    static std::mutex mutex;
    const std::lock_guard lock{mutex};
    const Decoy* decoy = recall<Decoy>(&instanceOf(real), 0);
    if (decoy == nullptr) {
        decoy = &remember(&instanceOf(real), 0,
                          Decoy{.loaderData = *reinterpret_cast<void**>(real), .real = real});
    }
    return handleFor<VkPhysicalDevice>(decoy);
}

std::vector<VkPhysicalDevice> gpusOf(VkInstance instance) {
    auto gpus = listOf<VkPhysicalDevice>(belowDecoy(instance).vkEnumeratePhysicalDevices, instance);
    if (!gpus.empty()) {
        gpus.insert(gpus.begin(), decoyFor(gpus.front()));
    }
    return gpus;
}

VKAPI_ATTR VkResult VKAPI_CALL listGpus(VkInstance instance, std::uint32_t* count, VkPhysicalDevice* out) {
    return enumerate(gpusOf(instance), count, out);
}

VKAPI_ATTR VkResult VKAPI_CALL listGroups(VkInstance instance, std::uint32_t* count,
                                          VkPhysicalDeviceGroupProperties* out) {
    std::vector<VkPhysicalDeviceGroupProperties> groups;
    for (VkPhysicalDevice gpu : gpusOf(instance)) {
        groups.push_back({.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GROUP_PROPERTIES,
                          .physicalDeviceCount = 1,
                          .physicalDevices = {gpu}});
    }
    return enumerate(groups, count, out);
}

template <auto Function, typename Result, typename... Rest>
VKAPI_ATTR Result VKAPI_CALL onRealGpu(VkPhysicalDevice gpu, Rest... rest) {
    return (belowDecoy(gpu).*Function)(realGpu(gpu), rest...);
}

VKAPI_ATTR VkResult VKAPI_CALL createOnRealGpu(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                               const VkAllocationCallbacks* allocator, VkDevice* handle) {
    // A group can hold only the GPU itself, and the loader would not know the decoy's handle.
    auto* group = findInChain<VkDeviceGroupDeviceCreateInfo>(
        info->pNext, VK_STRUCTURE_TYPE_DEVICE_GROUP_DEVICE_CREATE_INFO);
    if (group != nullptr && isDecoy(gpu)) {
        group->physicalDeviceCount = 0; // This is the loader's copy.
    }
    const VkResult result = belowDecoy(gpu).vkCreateDevice(realGpu(gpu), info, allocator, handle);
    if (result == VK_SUCCESS) {
        deviceOf(*handle).gpu = gpu;
    }
    return result;
}

} // namespace

bool isDecoy(VkPhysicalDevice gpu) {
    return profile().decoy && handleFor<VkPhysicalDevice>(recall<Decoy>(&instanceOf(gpu), 0)) == gpu;
}

VkPhysicalDevice realGpu(VkPhysicalDevice gpu) {
    return isDecoy(gpu) ? recall<Decoy>(&instanceOf(gpu), 0)->real : gpu;
}

const GpuProfile& profileOf(VkPhysicalDevice gpu) {
    return isDecoy(gpu) ? *profile().decoy : profile().gpu;
}

Hooks decoyHooks() {
    if (!profile().decoy) {
        return {};
    }
#define STEPS_ON_REAL_GPU(name) STEPS_HOOK(name, onRealGpu<&Dispatch::name>),
    return {
        STEPS_EACH_GPU_FUNCTION(STEPS_ON_REAL_GPU) //
        STEPS_HOOK(vkCreateDevice, createOnRealGpu),
        STEPS_HOOK(vkEnumeratePhysicalDevices, listGpus),
        STEPS_HOOK(vkEnumeratePhysicalDeviceGroups, listGroups),
    };
}

} // namespace steps::simulator
