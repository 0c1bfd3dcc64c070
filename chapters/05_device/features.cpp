#include "05_device/features.hpp"

#include "01_instance/instance.hpp"

#include <algorithm>

namespace steps {

DeviceFeature::DeviceFeature(vk::Bool32 vk::PhysicalDeviceFeatures::* member)
    : structType{vk::StructureType::ePhysicalDeviceFeatures2},
      structSize{sizeof(vk::PhysicalDeviceFeatures2)} {
    const vk::PhysicalDeviceFeatures2 example{};
    offset = bytesBetween(&example, &(example.features.*member));
}

std::size_t DeviceFeature::bytesBetween(const void* start, const void* member) {
    return static_cast<std::size_t>(static_cast<const std::byte*>(member) -
                                    static_cast<const std::byte*>(start));
}

vk::Bool32& FeatureChain::operator[](const DeviceFeature& feature) {
    // Every struct in a chain starts with sType and pNext, and VkBaseOutStructure is just those two.
    auto* link = reinterpret_cast<vk::BaseOutStructure*>(&head_);
    while (link->sType != feature.structType) {
        if (link->pNext == nullptr) {
            std::vector<std::byte>& zeros = added_.emplace_back(feature.structSize);
            link->pNext = new (zeros.data()) vk::BaseOutStructure{.sType = feature.structType};
        }
        link = link->pNext;
    }
    return *reinterpret_cast<vk::Bool32*>(reinterpret_cast<std::byte*>(link) + feature.offset);
}

// [begin offers]
bool offers(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info, const FeatureSet& set) {
    // These come first: a GPU must not be asked about the struct of a version or an extension that it lacks.
    const auto isListed = [&](const char* extension) { return hasExtension(info.extensions, extension); };
    if (info.apiVersion < set.apiVersion || !std::ranges::all_of(set.extensions, isListed)) {
        return false;
    }
    vk::PhysicalDeviceFeatures2 head;
    FeatureChain chain{head};
    for (const DeviceFeature& feature : set.features) {
        chain[feature] = VK_FALSE; // This puts the feature's struct into the chain, for the driver to fill.
    }
    (*gpu).getFeatures2(&head, *gpu.getDispatcher());
    return std::ranges::all_of(set.features,
                               [&](const DeviceFeature& feature) { return chain[feature] == VK_TRUE; });
}
// [end offers]

} // namespace steps
