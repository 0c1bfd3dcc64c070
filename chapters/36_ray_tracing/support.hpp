#pragma once

#include "05_device/gpu.hpp"

namespace steps {

/// Which ways of tracing a GPU has. It has to live until the Gpu is made.
class RaySupport {
public:
    /// Enables what there is, for GpuExtras::amend. It throws Unsupported where there is neither way.
    void enable(Gpu& gpu, const DeviceRequest& request);

    [[nodiscard]] bool hasQueries() const { return queries_.rayQuery == VK_TRUE; }
    [[nodiscard]] bool hasPipelines() const { return pipelines_.rayTracingPipeline == VK_TRUE; }

private:
    vk::PhysicalDeviceAccelerationStructureFeaturesKHR structures_;
    vk::PhysicalDeviceRayQueryFeaturesKHR queries_;
    vk::PhysicalDeviceRayTracingPipelineFeaturesKHR pipelines_;
};

} // namespace steps
