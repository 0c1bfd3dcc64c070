// The features and extensions that a program wants from its device, as data.
#pragma once

#include "04_physical_device/gpu_info.hpp"

#include <cstddef>
#include <list>
#include <string>
#include <vector>

namespace steps {

/// One feature, named by its member in one of Vulkan's feature structs, as in
/// `&vk::PhysicalDeviceVulkan12Features::timelineSemaphore`. It keeps what it takes to find that member in a
/// pNext chain.
struct DeviceFeature {
    template <typename Struct>
    DeviceFeature(vk::Bool32 Struct::* member)
        : structType{Struct::structureType}, structSize{sizeof(Struct)} {
        const Struct example{};
        offset = bytesBetween(&example, &(example.*member));
    }
    /// The features of Vulkan 1.0 have no sType, so a chain holds them inside vk::PhysicalDeviceFeatures2.
    DeviceFeature(vk::Bool32 vk::PhysicalDeviceFeatures::* member);

    bool operator==(const DeviceFeature&) const = default;

    vk::StructureType structType;
    std::size_t structSize;
    std::size_t offset = 0;

private:
    static std::size_t bytesBetween(const void* start, const void* member);
};

// [begin feature-set]
/// Extensions and features that a technique needs together. A device gets all of them, or none.
struct FeatureSet {
    /// For messages, as in "this GPU lacks timeline semaphores".
    std::string name;
    /// List the extension of each feature here, unless the feature is part of Vulkan itself.
    std::vector<const char*> extensions;
    std::vector<DeviceFeature> features;
    /// The version of Vulkan that the set needs. Chapter 43 is the first to need more than 1.3.
    std::uint32_t apiVersion = VK_API_VERSION_1_3;
};
// [end feature-set]

/// Finds features in a pNext chain, and adds the structs that the chain lacks. It owns the structs that it
/// adds, so it has to live for as long as the chain is used.
class FeatureChain {
public:
    explicit FeatureChain(vk::PhysicalDeviceFeatures2& head) : head_{head} {}
    FeatureChain(const FeatureChain&) = delete;
    FeatureChain& operator=(const FeatureChain&) = delete;

    /// The feature's member in the chain. A struct that is added for it starts with all features off.
    vk::Bool32& operator[](const DeviceFeature& feature);

private:
    vk::PhysicalDeviceFeatures2& head_;
    std::list<std::vector<std::byte>> added_;
};

/// Whether the GPU has the set's version, and all its extensions and features.
bool offers(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info, const FeatureSet& set);

} // namespace steps
