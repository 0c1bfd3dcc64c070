#pragma once

#include "02_validation/validation.hpp"
#include "03_surface/window.hpp"
#include "05_device/device.hpp"

namespace steps {

/// Given the chosen GPU, its plan and the one queue planned for each family, returns the queues to create.
using QueueChooser = std::function<std::vector<vk::DeviceQueueCreateInfo>(
    const GpuInfo& gpu, const QueuePlan& plan, std::span<const vk::DeviceQueueCreateInfo> planned)>;

// [begin extras]
/// What a program asks for, on top of what every chapter gets.
struct GpuExtras {
    std::vector<const char*> instanceExtensions;
    /// A GPU that has all of these is preferred. If the chosen GPU lacks one, Gpu throws Unsupported.
    std::vector<FeatureSet> required;
    /// Each of these is enabled if the GPU has it. Ask Gpu::has() before you use one.
    std::vector<FeatureSet> optional;
    /// For a program that wants more than one queue from a family, as chapter 29 does.
    QueueChooser queues;
    /// Lets shaders print, as chapter 35 shows.
    bool shaderPrintf = false;
    /// The ids of messages that some version of the validation layer is known to report wrongly.
    std::vector<std::string> ignoredIds;
};
// [end extras]

// [begin gpu]
/// Chapters 01 to 05 in one place. The members are created in this order, and destroyed in reverse.
struct Gpu {
    /// Without a window there is no surface, and nothing can be presented.
    Gpu(const Options& options, Findings& findings, Window* window = nullptr, const GpuExtras& extras = {});

    /// Whether one of the sets in GpuExtras was enabled.
    [[nodiscard]] bool has(const FeatureSet& set) const;

    ValidatedInstance instance;
    vk::raii::SurfaceKHR surface{nullptr};
    vk::raii::PhysicalDevice physicalDevice{nullptr};
    GpuInfo info;
    QueuePlan families;
    vk::PhysicalDeviceFeatures enabledFeatures;
    std::vector<const char*> enabledExtensions;
    std::vector<DeviceFeature> enabledExtras;
    std::optional<SubsetFeatures> enabledSubset;
    vk::raii::Device device{nullptr};
    vk::raii::Queue graphicsQueue{nullptr};
    vk::raii::Queue presentQueue{nullptr};
    vk::raii::Queue computeQueue{nullptr};
    vk::raii::Queue transferQueue{nullptr};
};
// [end gpu]

} // namespace steps
