#include "03_surface/c_api.h"

#include <stdio.h>

static void printWindow(const Window* window) {
    printf("Made a surface %s, with these extensions:\n",
           window->handle == NULL ? "without a window" : "for a window");
    const NameList extensions = requiredExtensions(window);
    for (uint32_t index = 0; index < extensions.count; ++index) {
        printf("  %s\n", extensions.names[index]);
    }
    printf("Size in window units: %ux%u\n", unitSize(window).width, unitSize(window).height);
    printf("Size in pixels: %ux%u\n", pixelSize(window).width, pixelSize(window).height);
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);

    // [begin run]
    const Window window = createWindow(&options);
    const InstanceRequest request = {
        .applicationName = options.programName,
        .extensions = requiredExtensions(&window),
    };
    const ValidationSettings settings = {0};
    const ValidatedInstance instance = createValidatedInstance(request, &settings);
    const VkSurfaceKHR surface = createSurface(&window, instance.handle);
    showWindow(&window);

    printWindow(&window);

    // In reverse order. The surface needs both the instance and the window.
    vkDestroySurfaceKHR(instance.handle, surface, NULL);
    destroyValidatedInstance(&instance);
    destroyWindow(&window);
    // [end run]
    return exitDone;
}
