#pragma once

#include "04_physical_device/physical_device.hpp"
#include "05_device/features.hpp"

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

/// Chooses a family for each job, on a GPU that chooseGpu() accepts. If no family can present, `present` is
/// the graphics family.
QueuePlan planQueues(std::span<const QueueFamily> families);

/// Each family of the plan once, with the priority of its queue.
std::map<std::uint32_t, float> choosePriorities(const QueuePlan& plan);

/// The optional features that the course uses and this GPU has. Check that one is on before you use it.
vk::PhysicalDeviceFeatures chooseOptionalFeatures(const vk::PhysicalDeviceFeatures& available);

std::vector<const char*> chooseDeviceExtensions(const GpuInfo& gpu, const GpuNeeds& needs);

using SubsetFeatures = vk::PhysicalDevicePortabilitySubsetFeaturesKHR;

/// The features that a GPU with the portability subset does have. It is empty for any other GPU.
std::optional<SubsetFeatures> querySubset(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info);

/// One queue for each family. The result points into `priorities`, which has to outlive it.
std::vector<vk::DeviceQueueCreateInfo> describeQueues(const std::map<std::uint32_t, float>& priorities);

/// What a program asks of its device, beyond what every chapter gets.
struct DeviceExtras {
    /// The GPU has to offer each of these.
    std::vector<DeviceFeature> features;
    /// The queues to create. If this is empty, the device gets one queue from each family of the plan.
    std::vector<vk::DeviceQueueCreateInfo> queues;
};

vk::raii::Device createDevice(const vk::raii::PhysicalDevice& gpu, const QueuePlan& plan,
                              std::span<const char* const> extensions,
                              const vk::PhysicalDeviceFeatures& features,
                              std::optional<SubsetFeatures> subset = std::nullopt,
                              const DeviceExtras& extras = {});

} // namespace steps
