#pragma once

#include "05_device/features.hpp"

namespace steps {

// [begin features]
/// Every Vulkan 1.3 GPU has this feature, so a program may require it.
inline const FeatureSet bufferAddresses{
    .name = "bufferDeviceAddress",
    .features = {&vk::PhysicalDeviceVulkan12Features::bufferDeviceAddress},
};

/// Lets fragment shaders write to buffers and images. Some GPUs lack it.
inline const FeatureSet fragmentStores{
    .name = "fragmentStoresAndAtomics",
    .features = {&vk::PhysicalDeviceFeatures::fragmentStoresAndAtomics},
};
// [end features]

} // namespace steps
