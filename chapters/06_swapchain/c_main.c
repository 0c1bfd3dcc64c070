#include "06_swapchain/c_api.h"

#include <stdio.h>

static void printChoice(const char* what, Text choice, const char* why) {
    printf("%-16s %-14s %s\n", what, choice.chars, why);
}

static void printChoices(const Swapchain* swapchain, const SurfaceSupport* support, bool vsync) {
    const SwapchainPlan* plan = &swapchain->plan;
    const VkSurfaceCapabilitiesKHR* offered = &support->capabilities;
    const Text most =
        offered->maxImageCount == 0 ? makeText("any number") : makeText("%u", offered->maxImageCount);
    const Text counts = makeText("we asked for %u; it allows from %u to %s", plan->minImageCount,
                                 offered->minImageCount, most.chars);
    const Text formats = makeText("the nearest to 8-bit sRGB of %u offered", support->formatCount);
    const Text alphas =
        makeText("out of %s", compositeAlphaFlagsText(offered->supportedCompositeAlpha).chars);

    printChoice("Extent", makeText("%ux%u", plan->extent.width, plan->extent.height),
                dictatesExtent(offered) ? "the surface dictates it" : "the surface leaves it to us");
    printChoice("Images", makeText("%u", swapchain->imageCount), counts.chars);
    printChoice("Format", formatText(plan->format.format), formats.chars);
    printChoice("Color space", colorSpaceText(plan->format.colorSpace), "offered as a pair with the format");
    printChoice("Present mode", presentModeText(plan->presentMode),
                vsync ? "vsync was asked for" : "the least waiting that is offered");
    printChoice("Composite alpha", compositeAlphaText(plan->compositeAlpha), alphas.chars);
    printChoice("Transform", transformText(plan->transform),
                plan->displayRotates ? "the display turns our pictures" : "it is the display's own");
    if (plan->sharingFamilies.count == 0) {
        printChoice("Sharing", makeText("Exclusive"), "one family draws and presents");
    } else {
        printChoice("Sharing", makeText("Concurrent"), "one family draws and another presents");
    }
    printChoice("Views", makeText("%u", swapchain->imageCount), "one for each image");
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);

    // [begin run]
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    const SwapchainRequest request = {.vsync = true};
    Swapchain swapchain = {0};
    if (waitForSwapchain(&gpu, &window, &request, &swapchain)) {
        const SurfaceSupport support = querySurface(&gpu);
        printChoices(&swapchain, &support, request.vsync);
        freeSurfaceSupport(&support);
    }
    destroySwapchain(&gpu, &swapchain);
    destroyGpu(&gpu);
    destroyWindow(&window);
    // [end run]
    return exitDone;
}
