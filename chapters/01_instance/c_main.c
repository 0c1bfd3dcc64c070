#include "01_instance/c_api.h"
#include "common/c/options.h"

#include <stdio.h>
#include <stdlib.h>

// [begin print-loader]
static void printLoader(void) {
    printf("Loader: Vulkan %s\n", versionText(loaderVersion()).chars);

    printf("\nLayers:\n");
    const LayerList layers = listLayers();
    for (uint32_t index = 0; index < layers.count; ++index) {
        printf("  %s: %s\n", layers.items[index].layerName, layers.items[index].description);
    }
    free(layers.items);

    printf("\nInstance extensions:\n");
    const ExtensionList extensions = listInstanceExtensions();
    for (uint32_t index = 0; index < extensions.count; ++index) {
        printf("  %s\n", extensions.items[index].extensionName);
    }
    free(extensions.items);
}
// [end print-loader]

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);

    // [begin run]
    const InstanceRequest request = {.applicationName = options.programName, .layers = chooseLayers()};
    const VkInstance instance = createInstance(&request);
    const GpuList gpus = listGpus(instance);

    printLoader();
    printf("\nGPUs:\n");
    for (uint32_t index = 0; index < gpus.count; ++index) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(gpus.items[index], &properties);
        printf("  %s: Vulkan %s\n", properties.deviceName, versionText(properties.apiVersion).chars);
    }

    // The array is ours. The GPUs in it belong to the instance, and are not destroyed one by one.
    free(gpus.items);
    vkDestroyInstance(instance, NULL);
    // [end run]
    return exitDone;
}
