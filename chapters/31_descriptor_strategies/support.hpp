// Which strategies a GPU can run, and what each has to enable.
#pragma once

#include "05_device/gpu.hpp"

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace steps {

enum class Strategy { sets, pool, push, array, bindless };

/// In the order of the enum.
inline constexpr std::array strategyNames{"sets", "pool", "push", "array", "bindless"};

inline const FeatureSet pushDescriptors{
    .name = VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME,
    .extensions = {VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME},
};

/// Lets a shader index an array of images with a variable that is the same for the whole draw.
inline const FeatureSet dynamicIndexing{
    .name = "shaderSampledImageArrayDynamicIndexing",
    .features = {&vk::PhysicalDeviceFeatures::shaderSampledImageArrayDynamicIndexing},
};

// [begin features]
inline const FeatureSet descriptorIndexing{
    .name = "descriptor indexing for sampled images",
    .features =
        {
            &vk::PhysicalDeviceVulkan12Features::runtimeDescriptorArray,
            &vk::PhysicalDeviceVulkan12Features::shaderSampledImageArrayNonUniformIndexing,
            &vk::PhysicalDeviceVulkan12Features::descriptorBindingPartiallyBound,
            &vk::PhysicalDeviceVulkan12Features::descriptorBindingSampledImageUpdateAfterBind,
            &vk::PhysicalDeviceVulkan12Features::descriptorBindingUpdateUnusedWhilePending,
        },
};
// [end features]

vk::PhysicalDeviceVulkan12Properties queryLimits12(const Gpu& gpu);

// In these two, `wish` is the name of one strategy, or "each" for all of them.

/// What those strategies need, for GpuExtras::optional.
std::vector<FeatureSet> featuresForStrategies(std::string_view wish);

/// The strategies that this GPU can run. One that it cannot run is left out with a notice, or throws
/// Unsupported if it was asked for by name.
std::vector<Strategy> chooseStrategies(std::string_view wish, const Gpu& gpu);

} // namespace steps
