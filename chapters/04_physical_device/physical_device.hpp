#pragma once

#include "04_physical_device/gpu_info.hpp"

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace steps {

// [begin needs]
/// What a program needs besides Vulkan 1.3 and a queue family for both graphics and compute.
struct GpuNeeds {
    bool present = false;
    std::vector<const char*> extensions;
    std::map<vk::Format, vk::FormatFeatureFlags> formatFeatures;
};
// [end needs]

/// What the chapters up to the triangle need.
GpuNeeds courseNeeds(bool present);

/// Describes each of `gpus`, in the same order. Only the formats that `needs` names are queried.
std::vector<GpuInfo> describeGpus(std::span<const vk::raii::PhysicalDevice> gpus, vk::SurfaceKHR surface,
                                  const GpuNeeds& needs);

/// Why the GPU cannot be used, with one sentence for each reason. The list is empty if it can be used.
std::vector<std::string> reasonsToReject(const GpuInfo& gpu, const GpuNeeds& needs);

/// Indices into `gpus`, the best first and the rejected last.
std::vector<std::size_t> rankGpus(std::span<const GpuInfo> gpus, const GpuNeeds& needs);

/// The index of the best GPU among those that `wish` names: an index, a part of a name, or empty for all.
std::size_t chooseGpu(std::span<const GpuInfo> gpus, const GpuNeeds& needs, std::string_view wish);

/// Throws an Error where the GPU cannot draw a picture that large.
void requireSizeWithinLimits(const GpuInfo& gpu, vk::Extent2D size);

} // namespace steps
