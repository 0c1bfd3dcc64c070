#pragma once

#include "common/vulkan.hpp"

#include <map>
#include <span>
#include <string>
#include <vector>

namespace steps {

// [begin info]
struct QueueFamily {
    vk::QueueFlags flags;
    std::uint32_t queueCount = 1;
    bool canPresent = false;

    [[nodiscard]] bool canDrawAndCompute() const {
        return (flags & vk::QueueFlagBits::eGraphics) && (flags & vk::QueueFlagBits::eCompute);
    }
};

/// What one GPU says about itself. It is plain data, so a test can describe a GPU that it does not have.
struct GpuInfo {
    std::string name;
    vk::PhysicalDeviceType type = vk::PhysicalDeviceType::eOther;
    std::uint32_t apiVersion = 0;
    std::string driverName;
    vk::PhysicalDeviceLimits limits;
    vk::PhysicalDeviceFeatures features;
    vk::PhysicalDeviceVulkan13Features features13;
    std::vector<vk::ExtensionProperties> extensions;
    std::vector<QueueFamily> queueFamilies;
    /// What images can do in each of the formats that we asked about.
    std::map<vk::Format, vk::FormatFeatureFlags> formatFeatures;
};
// [end info]

/// With a null surface, no family can present.
GpuInfo describeGpu(const vk::raii::PhysicalDevice& gpu, vk::SurfaceKHR surface,
                    std::span<const vk::Format> formats);

} // namespace steps
