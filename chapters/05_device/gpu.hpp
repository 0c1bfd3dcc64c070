#pragma once

#include "02_validation/validation.hpp"
#include "03_surface/window.hpp"
#include "05_device/device.hpp"

namespace steps {

struct Gpu;

/// What chapters from 26 on ask for, on top of what all of them get.
struct GpuExtras {
    std::vector<const char*> instanceExtensions;
    /// It may add to the Gpu's enabledFeatures and enabledExtensions, and change the request. Whatever it
    /// points the request at has to last until the Gpu is made.
    std::function<void(Gpu&, const DeviceRequest&)> amend;
    bool shaderPrintf = false;
    /// For a message that a version of the validation layer is known to give wrongly.
    std::vector<std::string> ignoredIds;
};

// [begin gpu]
/// Chapters 01 to 05 in one place. The members are in the order that they are made, and die in reverse.
struct Gpu {
    /// Without a window there is no surface, and nothing can be presented.
    Gpu(const Options& options, Findings& findings, Window* window = nullptr, const GpuExtras& extras = {});

    ValidatedInstance instance;
    vk::raii::SurfaceKHR surface{nullptr};
    vk::raii::PhysicalDevice physicalDevice{nullptr};
    GpuInfo info;
    QueuePlan families;
    vk::PhysicalDeviceFeatures enabledFeatures;
    std::vector<const char*> enabledExtensions;
    std::optional<SubsetFeatures> enabledSubset;
    vk::raii::Device device{nullptr};
    vk::raii::Queue graphicsQueue{nullptr};
    vk::raii::Queue presentQueue{nullptr};
    vk::raii::Queue computeQueue{nullptr};
    vk::raii::Queue transferQueue{nullptr};
};
// [end gpu]

} // namespace steps
