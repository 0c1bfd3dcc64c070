#include "05_device/c_api.h"

#include <stdio.h>

static void printQueue(const char* work, uint32_t family, QueuePlan plan) {
    printf("  %-9s family %u, priority %.1f, %s\n", work, family, choosePriority(plan, family),
           family == plan.graphics ? "the graphics queue" : "apart from graphics");
}

static void printFeature(const char* name, VkBool32 enabled) {
    printf("  %s: %s\n", name, enabled == VK_TRUE ? "on" : "not offered, so left off");
}

static void printDevice(const Gpu* gpu) {
    printf("Device: %s\nQueues:\n", gpu->info.name.chars);
    printQueue("graphics", gpu->families.graphics, gpu->families);
    printQueue("present", gpu->families.present, gpu->families);
    printQueue("compute", gpu->families.compute, gpu->families);
    printQueue("transfer", gpu->families.transfer, gpu->families);

    printf("Optional features:\n");
    printFeature("independentBlend", gpu->enabledFeatures.independentBlend);
    printFeature("sampleRateShading", gpu->enabledFeatures.sampleRateShading);
    printFeature("fillModeNonSolid", gpu->enabledFeatures.fillModeNonSolid);
    printFeature("samplerAnisotropy", gpu->enabledFeatures.samplerAnisotropy);

    printf("Extensions:\n");
    for (uint32_t index = 0; index < gpu->enabledExtensions.count; ++index) {
        printf("  %s\n", gpu->enabledExtensions.names[index]);
    }
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);

    // [begin run]
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    printDevice(&gpu);
    destroyGpu(&gpu);
    destroyWindow(&window);
    // [end run]
    return exitDone;
}
