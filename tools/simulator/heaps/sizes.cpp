// Descriptors that are larger than the driver's. The driver reads only its own part, and the rest is padding.
#include "gpu/decoy.hpp"
#include "heaps/mappings.hpp"
#include "settings.hpp"

#include <algorithm>
#include <cstring>

namespace steps::simulator {

#ifdef VK_EXT_descriptor_heap
namespace {

VkDeviceSize driversDescriptorSize(VkPhysicalDevice gpu, VkDescriptorType type) {
    return belowHeaps(gpu).vkGetPhysicalDeviceDescriptorSizeEXT(gpu, type);
}

VKAPI_ATTR VkDeviceSize VKAPI_CALL getDescriptorSize(VkPhysicalDevice gpu, VkDescriptorType type) {
    return heapDescriptorSize(gpu, type);
}

/// So a descriptor overwrites its neighbor where a program has left it only the driver's size.
VKAPI_ATTR VkResult VKAPI_CALL writePadded(VkDevice device, std::uint32_t count,
                                           const VkResourceDescriptorInfoEXT* resources,
                                           const VkHostAddressRangeEXT* descriptors) {
    const VkResult result =
        belowHeaps(device).vkWriteResourceDescriptorsEXT(device, count, resources, descriptors);
    VkPhysicalDevice gpu = deviceOf(device).gpu;
    for (std::uint32_t index = 0; result == VK_SUCCESS && index < count; ++index) {
        const VkDeviceSize written = driversDescriptorSize(gpu, resources[index].type);
        // Validation reports a range that is too small.
        const VkDeviceSize end =
            std::min<VkDeviceSize>(heapDescriptorSize(gpu, resources[index].type), descriptors[index].size);
        if (end > written) {
            std::memset(static_cast<char*>(descriptors[index].address) + written, 0, end - written);
        }
    }
    return result;
}

} // namespace

VkDeviceSize heapDescriptorSize(VkPhysicalDevice gpu, VkDescriptorType type) {
    const bool isBuffer = type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER ||
                          type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER ||
                          type == VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR;
    const auto& limits = profileOf(gpu).limits;
    const auto wanted = limits.find(isBuffer ? "bufferDescriptorSize" : "imageDescriptorSize");
    const VkDeviceSize real = driversDescriptorSize(gpu, type);
    return type == VK_DESCRIPTOR_TYPE_SAMPLER || wanted == limits.end()
               ? real
               : std::max(real, static_cast<VkDeviceSize>(wanted->second[0]));
}

Hooks heapSizeHooks() {
    return {STEPS_HOOK(vkGetPhysicalDeviceDescriptorSizeEXT, getDescriptorSize),
            STEPS_HOOK(vkWriteResourceDescriptorsEXT, writePadded)};
}
#endif

} // namespace steps::simulator
