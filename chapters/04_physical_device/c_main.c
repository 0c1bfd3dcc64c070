#include "03_surface/c_api.h"
#include "04_physical_device/c_api.h"

#include <stdio.h>
#include <stdlib.h>

static void printGpu(uint32_t index, const GpuInfo* gpu, const GpuNeeds* needs) {
    printf("GPU %u: %s\n", index, gpu->name.chars);
    printf("  Type: %s\n  Vulkan: %s\n", deviceTypeText(gpu->type).chars, versionText(gpu->apiVersion).chars);
    if (gpu->driverName.chars[0] != '\0') {
        printf("  Driver: %s\n", gpu->driverName.chars);
    }
    printf("  Largest image: %ux%u\n", gpu->limits.maxImageDimension2D, gpu->limits.maxImageDimension2D);
    printf("  Extensions: %u\n", gpu->extensions.count);
    for (uint32_t i = 0; i < gpu->queueFamilies.count; ++i) {
        const QueueFamily family = gpu->queueFamilies.items[i];
        printf("  Queue family %u: %u x %s%s\n", i, family.queueCount, queueFlagsText(family.flags).chars,
               family.canPresent ? ", presents" : "");
    }
    const Reasons reasons = reasonsToReject(gpu, needs);
    for (uint32_t i = 0; i < reasons.count; ++i) {
        printf("  Rejected: %s\n", reasons.items[i].chars);
    }
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);
    const Window window = createWindow(&options);
    const InstanceRequest request = {
        .applicationName = options.programName,
        .extensions = requiredExtensions(&window),
    };
    const ValidationSettings settings = {0};
    const ValidatedInstance instance = createValidatedInstance(request, &settings);
    const VkSurfaceKHR surface = createSurface(&window, instance.handle);

    // [begin run]
    const GpuNeeds needs = courseNeeds(/*present=*/true);
    const GpuList candidates = listGpus(instance.handle);
    GpuInfo* gpus = describeGpus(candidates, surface, &needs);
    uint32_t* ranking = rankGpus(gpus, candidates.count, &needs);
    for (uint32_t place = 0; place < candidates.count; ++place) {
        printGpu(ranking[place], &gpus[ranking[place]], &needs);
    }

    const uint32_t chosen = chooseGpu(gpus, candidates.count, &needs);
    requireSizeWithinLimits(&gpus[chosen], options.size);
    printf("Chosen: GPU %u, %s\n", chosen, gpus[chosen].name.chars);
    // [end run]

    free(ranking);
    for (uint32_t index = 0; index < candidates.count; ++index) {
        freeGpuInfo(&gpus[index]);
    }
    free(gpus);
    free(candidates.items);
    vkDestroySurfaceKHR(instance.handle, surface, NULL);
    destroyValidatedInstance(&instance);
    destroyWindow(&window);
    return exitDone;
}
