// A Vulkan profile: a named list of what a program needs from a GPU.
#pragma once

#include "05_device/features.hpp"

#include <string>
#include <vector>

namespace steps {

// [begin profile]
struct NamedFeature {
    std::string name;
    DeviceFeature feature;
};

struct MinimumLimit {
    std::string name;
    std::uint32_t vk::PhysicalDeviceLimits::* limit = nullptr;
    std::uint32_t least = 0;
};

struct VulkanProfile {
    std::string name;
    std::uint32_t apiVersion = VK_API_VERSION_1_3;
    std::vector<NamedFeature> features;
    std::vector<MinimumLimit> limits;
};
// [end profile]

/// The features that Vulkan 1.4 added to those that every GPU must have, and the counts and sizes it raised.
VulkanProfile guaranteesOfVulkan14();

/// One line for each requirement that the GPU does not meet. It is empty if the GPU supports the profile.
std::vector<std::string> findUnmet(const VulkanProfile& profile, const vk::raii::PhysicalDevice& gpu,
                                   const GpuInfo& info);

} // namespace steps
