#pragma once

#include "01_instance/c_api.h"

// [begin info]
typedef struct QueueFamily {
    VkQueueFlags flags;
    uint32_t queueCount;
    bool canPresent;
} QueueFamily;

typedef struct FamilyList {
    QueueFamily* items;
    uint32_t count;
} FamilyList;

/// What one GPU says about itself. It owns its two lists.
typedef struct GpuInfo {
    Text name;
    VkPhysicalDeviceType type;
    uint32_t apiVersion;
    Text driverName;
    VkPhysicalDeviceLimits limits;
    VkPhysicalDeviceFeatures features;
    VkPhysicalDeviceVulkan13Features features13;
    ExtensionList extensions;
    FamilyList queueFamilies;
    /// What images can do in the format that we asked about.
    VkFormatFeatureFlags formatFeatures;
} GpuInfo;
// [end info]

// [begin needs]
/// What a program needs besides Vulkan 1.3 and a queue family for both graphics and compute.
typedef struct GpuNeeds {
    bool present;
    NameList extensions;
    VkFormat format;
    VkFormatFeatureFlags formatFeatures;
} GpuNeeds;
// [end needs]

/// There is room for each extension that can be needed, and for the five other reasons.
typedef struct Reasons {
    Text items[maxNames + 5];
    uint32_t count;
} Reasons;

/// With a null surface, no family can present.
GpuInfo describeGpu(VkPhysicalDevice gpu, VkSurfaceKHR surface, VkFormat format);
void freeGpuInfo(const GpuInfo* gpu);

/// An array in the order of `gpus`. Free each info in it, and then the array.
GpuInfo* describeGpus(GpuList gpus, VkSurfaceKHR surface, const GpuNeeds* needs);

bool canDrawAndCompute(QueueFamily family);
bool canPresent(QueueFamily family);
/// The index of the first family that suits, or `otherwise`.
uint32_t findFamily(FamilyList families, bool (*suits)(QueueFamily), uint32_t otherwise);

/// What the chapters up to the triangle need.
GpuNeeds courseNeeds(bool present);

/// Why the GPU cannot be used, with one sentence for each reason. The list is empty if it can be used.
Reasons reasonsToReject(const GpuInfo* gpu, const GpuNeeds* needs);

/// An array of indices into `gpus`, the best first and the rejected last, for the caller to free().
uint32_t* rankGpus(const GpuInfo* gpus, uint32_t count, const GpuNeeds* needs);

/// The index of the best GPU. Ends the program where none will do.
uint32_t chooseGpu(const GpuInfo* gpus, uint32_t count, const GpuNeeds* needs);

/// Ends the program where the GPU cannot draw a picture that large.
void requireSizeWithinLimits(const GpuInfo* gpu, VkExtent2D size);
