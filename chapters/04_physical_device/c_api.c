#include "04_physical_device/c_api.h"

#include "common/c/numbers.h"

#include <stdlib.h>
#include <string.h>

// [begin families]
static FamilyList describeQueueFamilies(VkPhysicalDevice gpu, VkSurfaceKHR surface) {
    uint32_t count = 0;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, NULL);
    VkQueueFamilyProperties* properties = allocateArray(count, sizeof *properties);
    vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, properties);

    QueueFamily* families = allocateArray(count, sizeof *families);
    for (uint32_t index = 0; index < count; ++index) {
        // Presenting is not among the flags, because the answer depends on the surface.
        VkBool32 presents = VK_FALSE;
        if (surface != VK_NULL_HANDLE) {
            check(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, index, surface, &presents),
                  "vkGetPhysicalDeviceSurfaceSupportKHR");
        }
        families[index] = (QueueFamily){
            .flags = properties[index].queueFlags,
            .queueCount = properties[index].queueCount,
            .canPresent = presents == VK_TRUE,
        };
    }
    free(properties);
    return (FamilyList){.items = families, .count = count};
}
// [end families]

static ExtensionList listDeviceExtensions(VkPhysicalDevice gpu) {
    // A GPU's extensions do not change while we run, so there is no loop for VK_INCOMPLETE.
    ExtensionList list = {0};
    check(vkEnumerateDeviceExtensionProperties(gpu, NULL, &list.count, NULL),
          "vkEnumerateDeviceExtensionProperties");
    list.items = allocateArray(list.count, sizeof *list.items);
    check(vkEnumerateDeviceExtensionProperties(gpu, NULL, &list.count, list.items),
          "vkEnumerateDeviceExtensionProperties");
    return list;
}

GpuInfo describeGpu(VkPhysicalDevice gpu, VkSurfaceKHR surface, VkFormat format) {
    // [begin properties]
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(gpu, &properties);
    GpuInfo info = {
        .name = makeText("%s", properties.deviceName),
        .type = properties.deviceType,
        .apiVersion = properties.apiVersion,
        .limits = properties.limits,
        .extensions = listDeviceExtensions(gpu),
        .queueFamilies = describeQueueFamilies(gpu, surface),
    };
    // An older GPU does not know the structs below, so it must not be asked for them.
    if (info.apiVersion < requiredApiVersion) {
        return info;
    }
    // [end properties]

    // [begin chains]
    // Even a struct that the driver fills needs its sType and pNext from us: they say what we are asking for.
    VkPhysicalDeviceVulkan13Features features13 = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
    };
    VkPhysicalDeviceFeatures2 features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
        .pNext = &features13,
    };
    vkGetPhysicalDeviceFeatures2(gpu, &features);
    info.features = features.features;
    info.features13 = features13;

    VkPhysicalDeviceDriverProperties driver = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 chain = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
        .pNext = &driver,
    };
    vkGetPhysicalDeviceProperties2(gpu, &chain);
    // Lavapipe reports the name of the rasterizer that it is built on.
    const bool lavapipe = driver.driverID == VK_DRIVER_ID_MESA_LLVMPIPE;
    info.driverName = makeText("%s", lavapipe ? "lavapipe" : driver.driverName);
    // [end chains]

    // [begin formats]
    VkFormatProperties formatProperties;
    vkGetPhysicalDeviceFormatProperties(gpu, format, &formatProperties);
    info.formatFeatures = formatProperties.optimalTilingFeatures;
    // [end formats]
    return info;
}

void freeGpuInfo(const GpuInfo* gpu) {
    free(gpu->extensions.items);
    free(gpu->queueFamilies.items);
}

GpuInfo* describeGpus(GpuList gpus, VkSurfaceKHR surface, const GpuNeeds* needs) {
    GpuInfo* infos = allocateArray(gpus.count, sizeof *infos);
    for (uint32_t index = 0; index < gpus.count; ++index) {
        infos[index] = describeGpu(gpus.items[index], surface, needs->format);
    }
    return infos;
}

bool canDrawAndCompute(QueueFamily family) {
    return (family.flags & VK_QUEUE_GRAPHICS_BIT) && (family.flags & VK_QUEUE_COMPUTE_BIT);
}

bool canPresent(QueueFamily family) {
    return family.canPresent;
}

uint32_t findFamily(FamilyList families, bool (*suits)(QueueFamily), uint32_t otherwise) {
    for (uint32_t index = 0; index < families.count; ++index) {
        if (suits(families.items[index])) {
            return index;
        }
    }
    return otherwise;
}

static bool hasFamily(FamilyList families, bool (*suits)(QueueFamily)) {
    return findFamily(families, suits, families.count) < families.count;
}

// [begin course-needs]
GpuNeeds courseNeeds(bool present) {
    // Chapter 13 writes to such an image from a shader, and then copies it to the window.
    GpuNeeds needs = {
        .present = present,
        .format = VK_FORMAT_R16G16B16A16_SFLOAT,
        .formatFeatures = VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT | VK_FORMAT_FEATURE_BLIT_SRC_BIT,
    };
    if (present) {
        addName(&needs.extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    }
    return needs;
}
// [end course-needs]

static void addReason(Reasons* reasons, Text reason) {
    reasons->items[reasons->count++] = reason;
}

// [begin reject]
Reasons reasonsToReject(const GpuInfo* gpu, const GpuNeeds* needs) {
    Reasons reasons = {0};
    if (gpu->apiVersion < requiredApiVersion) {
        const Text version = versionText(gpu->apiVersion);
        addReason(&reasons, makeText("it has Vulkan %s, and the course needs 1.3", version.chars));
        return reasons;
    }
    if (gpu->features13.synchronization2 == VK_FALSE) {
        addReason(&reasons, makeText("it lacks the feature synchronization2"));
    }
    if (gpu->features13.dynamicRendering == VK_FALSE) {
        addReason(&reasons, makeText("it lacks the feature dynamicRendering"));
    }
    if (!hasFamily(gpu->queueFamilies, canDrawAndCompute)) {
        addReason(&reasons, makeText("no queue family does both graphics and compute"));
    }
    if (needs->present && !hasFamily(gpu->queueFamilies, canPresent)) {
        addReason(&reasons, makeText("no queue family can present to this surface"));
    }
    for (uint32_t index = 0; index < needs->extensions.count; ++index) {
        if (!hasExtension(gpu->extensions, needs->extensions.names[index])) {
            addReason(&reasons, makeText("it lacks the extension %s", needs->extensions.names[index]));
        }
    }
    const VkFormatFeatureFlags missing = needs->formatFeatures & ~gpu->formatFeatures;
    if (missing != 0) {
        const Text format = formatText(needs->format);
        addReason(&reasons,
                  makeText("its format %s lacks %s", format.chars, formatFeaturesText(missing).chars));
    }
    return reasons;
}
// [end reject]

// [begin score]
enum { bestScore = 6 };

static int score(const GpuInfo* gpu) {
    switch (gpu->type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU:
        return bestScore;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU:
        return 5;
    case VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU:
        return 4;
    default:
        // Among software drivers, lavapipe is the one that the lessons show. A recent one can do more.
        if (strcmp(gpu->driverName.chars, "lavapipe") == 0) {
            return gpu->apiVersion >= VK_MAKE_API_VERSION(0, 1, 4, 0) ? 3 : 2;
        }
        return 1;
    }
}
// [end score]

// [begin rank]
uint32_t* rankGpus(const GpuInfo* gpus, uint32_t count, const GpuNeeds* needs) {
    uint32_t* ranking = allocateArray(count, sizeof *ranking);
    uint32_t ranked = 0;
    // GPUs with the same score keep their order, because the system lists the user's preferred GPU first.
    for (int wanted = bestScore; wanted >= 0; --wanted) {
        for (uint32_t index = 0; index < count; ++index) {
            const int points = reasonsToReject(&gpus[index], needs).count == 0 ? score(&gpus[index]) : 0;
            if (points == wanted) {
                ranking[ranked++] = index;
            }
        }
    }
    return ranking;
}
// [end rank]

// [begin choose]
uint32_t chooseGpu(const GpuInfo* gpus, uint32_t count, const GpuNeeds* needs) {
    uint32_t* ranking = rankGpus(gpus, count, needs);
    const uint32_t best = ranking[0];
    free(ranking);
    const Reasons reasons = reasonsToReject(&gpus[best], needs);
    if (reasons.count > 0) {
        fail(exitUnsupported,
             "%s cannot be used: %s. Update the driver, or use a software one such as lavapipe.",
             gpus[best].name.chars, reasons.items[0].chars);
    }
    return best;
}
// [end choose]

// [begin limits]
void requireSizeWithinLimits(const GpuInfo* gpu, VkExtent2D size) {
    const uint32_t width = smaller(gpu->limits.maxImageDimension2D, gpu->limits.maxFramebufferWidth);
    const uint32_t height = smaller(gpu->limits.maxImageDimension2D, gpu->limits.maxFramebufferHeight);
    if (size.width > width || size.height > height) {
        fail(exitFailed, "the size %ux%u is past the limit of %ux%u on %s. Pass a smaller --size.",
             size.width, size.height, width, height, gpu->name.chars);
    }
}
// [end limits]
