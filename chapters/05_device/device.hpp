#pragma once

#include "04_physical_device/physical_device.hpp"

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace steps {

// [begin plan]
/// The queue family for each kind of work. Any of them may be the same family, and then share one queue.
struct QueuePlan {
    std::uint32_t graphics = 0;
    std::uint32_t present = 0;
    std::uint32_t compute = 0;
    std::uint32_t transfer = 0;
};
// [end plan]

/// For a GPU that chooseGpu() accepts. Where no family can present, `present` is the graphics family.
QueuePlan planQueues(std::span<const QueueFamily> families);

/// Each family of the plan once, with the priority of its queue.
std::map<std::uint32_t, float> choosePriorities(const QueuePlan& plan);

/// Those of the features that we could use which the GPU has. Code that uses one has to check it here first.
vk::PhysicalDeviceFeatures chooseOptionalFeatures(const vk::PhysicalDeviceFeatures& available);

std::vector<const char*> chooseDeviceExtensions(const GpuInfo& gpu, const GpuNeeds& needs);

using SubsetFeatures = vk::PhysicalDevicePortabilitySubsetFeaturesKHR;

/// What a GPU with the portability subset can do all the same. Nothing, for a GPU that has all of Vulkan.
std::optional<SubsetFeatures> querySubset(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info);

/// What a later chapter may still change, just before the device is made.
struct DeviceRequest {
    vk::DeviceCreateInfo& info;
    vk::PhysicalDeviceVulkan12Features& features12;
};
using DeviceAmendment = std::function<void(const DeviceRequest&)>;

vk::raii::Device createDevice(const vk::raii::PhysicalDevice& gpu, const QueuePlan& plan,
                              std::span<const char* const> extensions,
                              const vk::PhysicalDeviceFeatures& features,
                              std::optional<SubsetFeatures> subset = std::nullopt,
                              const DeviceAmendment& amend = {});

} // namespace steps
