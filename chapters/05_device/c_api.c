#include "05_device/c_api.h"

#include <stdlib.h>

/// The macro for this name exists only with VK_ENABLE_BETA_EXTENSIONS, so we spell the name out.
static const char portabilitySubsetName[] = "VK_KHR_portability_subset";

// [begin plan-queues]
static bool drawsAndPresents(QueueFamily family) {
    return canDrawAndCompute(family) && family.canPresent;
}

static bool computesOnly(QueueFamily family) {
    return (family.flags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT)) == VK_QUEUE_COMPUTE_BIT;
}

static bool transfersOnly(QueueFamily family) {
    const VkQueueFlags work = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT;
    return (family.flags & work) == VK_QUEUE_TRANSFER_BIT;
}

QueuePlan planQueues(FamilyList families) {
    // Where one family can both draw and present, no image has to pass between two.
    const uint32_t graphics =
        findFamily(families, drawsAndPresents, findFamily(families, canDrawAndCompute, 0));
    return (QueuePlan){
        .graphics = graphics,
        .present = findFamily(families, drawsAndPresents, findFamily(families, canPresent, graphics)),
        // Separate families can work beside the graphics queue, but many GPUs have none.
        .compute = findFamily(families, computesOnly, graphics),
        .transfer = findFamily(families, transfersOnly, graphics),
    };
}
// [end plan-queues]

// [begin priorities]
float choosePriority(QueuePlan plan, uint32_t family) {
    // Drawing and presenting get the higher priority, because the user is waiting for them.
    return family == plan.graphics || family == plan.present ? 1.0f : 0.5f;
}
// [end priorities]

// [begin optional-features]
VkPhysicalDeviceFeatures chooseOptionalFeatures(const VkPhysicalDeviceFeatures* available) {
    // We do not enable all that is available: some features, such as robustBufferAccess, cost speed.
    return (VkPhysicalDeviceFeatures){
        .independentBlend = available->independentBlend,
        .sampleRateShading = available->sampleRateShading,
        .fillModeNonSolid = available->fillModeNonSolid,
        .samplerAnisotropy = available->samplerAnisotropy,
    };
}
// [end optional-features]

// [begin extensions]
NameList chooseDeviceExtensions(const GpuInfo* gpu, const GpuNeeds* needs) {
    NameList extensions = needs->extensions;
    // A GPU that lacks parts of Vulkan lists this extension, and then the program has to enable it.
    if (hasExtension(gpu->extensions, portabilitySubsetName)) {
        addName(&extensions, portabilitySubsetName);
    }
    return extensions;
}
// [end extensions]

VkDevice createDevice(VkPhysicalDevice gpu, QueuePlan plan, const NameList* extensions,
                      const VkPhysicalDeviceFeatures* features) {
    // [begin queue-infos]
    enum { kindsOfWork = 4 };
    const uint32_t families[kindsOfWork] = {plan.graphics, plan.present, plan.compute, plan.transfer};
    float priorities[kindsOfWork];
    VkDeviceQueueCreateInfo queues[kindsOfWork];
    uint32_t familyCount = 0;
    for (uint32_t work = 0; work < kindsOfWork; ++work) {
        // A family may be listed only once.
        bool listed = false;
        for (uint32_t earlier = 0; earlier < work; ++earlier) {
            listed = listed || families[earlier] == families[work];
        }
        if (!listed) {
            priorities[work] = choosePriority(plan, families[work]);
            queues[familyCount++] = (VkDeviceQueueCreateInfo){
                .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                .queueFamilyIndex = families[work],
                .queueCount = 1,
                .pQueuePriorities = &priorities[work],
            };
        }
    }
    // [end queue-infos]

    // [begin create]
    // Every Vulkan 1.3 GPU has these, but each is off until it is asked for.
    VkPhysicalDeviceVulkan12Features features12 = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
        .pNext = NULL,                          // The twins use none of the portability subset's features.
        .separateDepthStencilLayouts = VK_TRUE, // For chapter 18.
    };
    const VkPhysicalDeviceVulkan13Features features13 = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        .pNext = &features12,
        .shaderDemoteToHelperInvocation = VK_TRUE, // GLSL's `discard` compiles to one of these two.
        .shaderTerminateInvocation = VK_TRUE,
        .synchronization2 = VK_TRUE,
        .dynamicRendering = VK_TRUE,
        .maintenance4 = VK_TRUE, // Compute shaders that are compiled for 1.3 may need it.
    };
    const VkDeviceCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &features13,
        .queueCreateInfoCount = familyCount,
        .pQueueCreateInfos = queues,
        .enabledExtensionCount = extensions->count,
        .ppEnabledExtensionNames = extensions->names,
        .pEnabledFeatures = features,
    };
    VkDevice device = VK_NULL_HANDLE;
    check(vkCreateDevice(gpu, &createInfo, NULL, &device), "vkCreateDevice");
    return device;
    // [end create]
}

/// Fills in physicalDevice and info, and frees what we learned about the other GPUs.
static void keepBestGpu(Gpu* gpu, const GpuNeeds* needs) {
    const GpuList candidates = listGpus(gpu->instance.handle);
    GpuInfo* infos = describeGpus(candidates, gpu->surface, needs);
    const uint32_t chosen = chooseGpu(infos, candidates.count, needs);
    gpu->physicalDevice = candidates.items[chosen];
    gpu->info = infos[chosen];
    for (uint32_t index = 0; index < candidates.count; ++index) {
        if (index != chosen) {
            freeGpuInfo(&infos[index]);
        }
    }
    free(infos);
    free(candidates.items);
}

// [begin start-up]
Gpu createGpu(const Options* options, const Window* window) {
    InstanceRequest request = {.applicationName = options->programName};
    if (window != NULL) {
        request.extensions = requiredExtensions(window);
    }
    const ValidationSettings settings = {0};
    Gpu gpu = {.instance = createValidatedInstance(request, &settings)};
    if (window != NULL) {
        gpu.surface = createSurface(window, gpu.instance.handle);
    }

    const GpuNeeds needs = courseNeeds(/*present=*/window != NULL);
    keepBestGpu(&gpu, &needs);
    requireSizeWithinLimits(&gpu.info, options->size);

    // [begin queues]
    gpu.families = planQueues(gpu.info.queueFamilies);
    gpu.enabledFeatures = chooseOptionalFeatures(&gpu.info.features);
    gpu.enabledExtensions = chooseDeviceExtensions(&gpu.info, &needs);
    gpu.device = createDevice(gpu.physicalDevice, gpu.families, &gpu.enabledExtensions, &gpu.enabledFeatures);

    // Queues are made with the device. This only fetches them: queue 0 of each family.
    vkGetDeviceQueue(gpu.device, gpu.families.graphics, 0, &gpu.graphicsQueue);
    vkGetDeviceQueue(gpu.device, gpu.families.present, 0, &gpu.presentQueue);
    vkGetDeviceQueue(gpu.device, gpu.families.compute, 0, &gpu.computeQueue);
    vkGetDeviceQueue(gpu.device, gpu.families.transfer, 0, &gpu.transferQueue);
    // [end queues]

    if (window != NULL) {
        showWindow(window);
    }
    return gpu;
}
// [end start-up]

// [begin destroy]
void destroyGpu(const Gpu* gpu) {
    // The queues go with their device.
    vkDestroyDevice(gpu->device, NULL);
    freeGpuInfo(&gpu->info);
    // Without a window we have not enabled the extension that this function belongs to.
    if (gpu->surface != VK_NULL_HANDLE) {
        vkDestroySurfaceKHR(gpu->instance.handle, gpu->surface, NULL);
    }
    destroyValidatedInstance(&gpu->instance);
}
// [end destroy]
