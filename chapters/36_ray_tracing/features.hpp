#pragma once

#include "05_device/features.hpp"

namespace steps {

// [begin features]
/// Both ways of tracing rays need these.
inline const FeatureSet accelerationStructures{
    .name = "ray tracing, which lavapipe has from Mesa 24.1 on",
    // The first extension requires the second, although we never use it.
    .extensions = {VK_KHR_ACCELERATION_STRUCTURE_EXTENSION_NAME,
                   VK_KHR_DEFERRED_HOST_OPERATIONS_EXTENSION_NAME},
    .features = {&vk::PhysicalDeviceAccelerationStructureFeaturesKHR::accelerationStructure,
                 &vk::PhysicalDeviceVulkan12Features::bufferDeviceAddress},
};

inline const FeatureSet rayQueries{
    .name = "ray queries",
    .extensions = {VK_KHR_RAY_QUERY_EXTENSION_NAME},
    .features = {&vk::PhysicalDeviceRayQueryFeaturesKHR::rayQuery},
};

inline const FeatureSet rayTracingPipelines{
    .name = "ray-tracing pipelines",
    .extensions = {VK_KHR_RAY_TRACING_PIPELINE_EXTENSION_NAME},
    .features = {&vk::PhysicalDeviceRayTracingPipelineFeaturesKHR::rayTracingPipeline},
};
// [end features]

} // namespace steps
