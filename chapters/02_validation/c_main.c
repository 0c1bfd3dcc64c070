#include "02_validation/c_api.h"
#include "common/c/options.h"

#include <stdio.h>
#include <stdlib.h>

/// Borrowed from chapter 05, which explains it: most objects, and so most mistakes, need a device.
static VkDevice borrowDevice(VkPhysicalDevice gpu) {
    ExtensionList available = {0};
    check(vkEnumerateDeviceExtensionProperties(gpu, NULL, &available.count, NULL),
          "vkEnumerateDeviceExtensionProperties");
    available.items = allocateArray(available.count, sizeof *available.items);
    check(vkEnumerateDeviceExtensionProperties(gpu, NULL, &available.count, available.items),
          "vkEnumerateDeviceExtensionProperties");
    NameList extensions = {0};
    if (hasExtension(available, "VK_KHR_portability_subset")) {
        addName(&extensions, "VK_KHR_portability_subset");
    }
    free(available.items);

    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = 0,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    const VkDeviceCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = extensions.count,
        .ppEnabledExtensionNames = extensions.names,
    };
    VkDevice device = VK_NULL_HANDLE;
    check(vkCreateDevice(gpu, &createInfo, NULL, &device), "vkCreateDevice");
    return device;
}

// [begin mistake]
/// A semaphore is among the simplest objects. Chapter 08 says what it is for.
static void makeSemaphore(const DebugUtils* debug, VkPhysicalDevice gpu, bool leak) {
    const VkDevice device = borrowDevice(gpu);
    const VkSemaphoreCreateInfo createInfo = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    VkSemaphore semaphore = VK_NULL_HANDLE;
    check(vkCreateSemaphore(device, &createInfo, NULL, &semaphore), "vkCreateSemaphore");
    nameObject(debug, device, VK_OBJECT_TYPE_SEMAPHORE, (uint64_t)semaphore, "the forgotten semaphore");
    // In C, all that a leak takes is one missing call.
    if (!leak) {
        vkDestroySemaphore(device, semaphore, NULL);
    }
    vkDestroyDevice(device, NULL);
}
// [end mistake]

int main(int argc, char** argv) {
    bool mistake = false;
    const Options options = parseOptions(argc, argv, &mistake);

    // [begin run]
    const InstanceRequest request = {.applicationName = options.programName};
    const ValidationSettings settings = {0};
    const ValidatedInstance instance = createValidatedInstance(request, &settings);
    const GpuList gpus = listGpus(instance.handle);
    // [end run]
    if (mistake && !instance.validating) {
        fail(exitUnsupported, "only the validation layer can catch --mistake. Install it.");
    }

    printf("Validation layer: %s\n", instance.validating ? "on" : "off");
    makeSemaphore(&instance.debug, gpus.items[0], mistake);
    printf("Findings: %u\n", instance.log->findings);
    puts(mistake ? "The mistake: a device was destroyed before the semaphore that was made from it."
                 : "Pass --mistake to break a rule and see it caught.");

    free(gpus.items);
    destroyValidatedInstance(&instance);
    return exitDone;
}
