#pragma once

#include "02_validation/c_api.h"
#include "03_surface/c_api.h"
#include "04_physical_device/c_api.h"

// [begin plan]
/// The queue family for each kind of work. Any of them may be the same family, and then share one queue.
typedef struct QueuePlan {
    uint32_t graphics;
    uint32_t present;
    uint32_t compute;
    uint32_t transfer;
} QueuePlan;
// [end plan]

/// Chooses a family for each job, on a GPU that chooseGpu() accepts. If no family can present, `present` is
/// the graphics family.
QueuePlan planQueues(FamilyList families);

/// The priority of the queue in one of the plan's families.
float choosePriority(QueuePlan plan, uint32_t family);

/// The optional features that the course uses and this GPU has. Check that one is on before you use it.
VkPhysicalDeviceFeatures chooseOptionalFeatures(const VkPhysicalDeviceFeatures* available);

NameList chooseDeviceExtensions(const GpuInfo* gpu, const GpuNeeds* needs);

VkDevice createDevice(VkPhysicalDevice gpu, QueuePlan plan, const NameList* extensions,
                      const VkPhysicalDeviceFeatures* features);

// [begin gpu]
/// Chapters 01 to 05 in one place. The members are in the order that they are made.
typedef struct Gpu {
    ValidatedInstance instance;
    VkSurfaceKHR surface;
    VkPhysicalDevice physicalDevice;
    GpuInfo info;
    QueuePlan families;
    VkPhysicalDeviceFeatures enabledFeatures;
    NameList enabledExtensions;
    VkDevice device;
    VkQueue graphicsQueue;
    VkQueue presentQueue;
    VkQueue computeQueue;
    VkQueue transferQueue;
} Gpu;

/// With a null window there is no surface, and nothing can be presented.
Gpu createGpu(const Options* options, const Window* window);
/// All that was made from the device has to be destroyed first.
void destroyGpu(const Gpu* gpu);
// [end gpu]
