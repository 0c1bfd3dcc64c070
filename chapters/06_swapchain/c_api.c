#include "06_swapchain/c_api.h"

#include "common/c/numbers.h"

#include <stdlib.h>
#include <string.h>

// [begin query]
SurfaceSupport querySurface(const Gpu* gpu) {
    const VkPhysicalDevice physical = gpu->physicalDevice;
    const VkSurfaceKHR surface = gpu->surface;
    SurfaceSupport support = {0};
    check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical, surface, &support.capabilities),
          "vkGetPhysicalDeviceSurfaceCapabilitiesKHR");

    // VK_INCOMPLETE does no harm here: whatever we choose from a part of a list is still supported.
    check(vkGetPhysicalDeviceSurfaceFormatsKHR(physical, surface, &support.formatCount, NULL),
          "vkGetPhysicalDeviceSurfaceFormatsKHR");
    support.formats = allocateArray(support.formatCount, sizeof *support.formats);
    check(vkGetPhysicalDeviceSurfaceFormatsKHR(physical, surface, &support.formatCount, support.formats),
          "vkGetPhysicalDeviceSurfaceFormatsKHR");

    check(vkGetPhysicalDeviceSurfacePresentModesKHR(physical, surface, &support.modeCount, NULL),
          "vkGetPhysicalDeviceSurfacePresentModesKHR");
    support.modes = allocateArray(support.modeCount, sizeof *support.modes);
    check(vkGetPhysicalDeviceSurfacePresentModesKHR(physical, surface, &support.modeCount, support.modes),
          "vkGetPhysicalDeviceSurfacePresentModesKHR");
    return support;
}
// [end query]

void freeSurfaceSupport(const SurfaceSupport* support) {
    free(support->formats);
    free(support->modes);
}

// [begin extent]
bool dictatesExtent(const VkSurfaceCapabilitiesKHR* capabilities) {
    return capabilities->currentExtent.width != UINT32_MAX;
}

static VkExtent2D chooseExtent(const VkSurfaceCapabilitiesKHR* capabilities, VkExtent2D windowPixels) {
    if (dictatesExtent(capabilities)) {
        return capabilities->currentExtent;
    }
    const VkExtent2D least = capabilities->minImageExtent;
    const VkExtent2D most = capabilities->maxImageExtent;
    return (VkExtent2D){
        .width = smaller(larger(windowPixels.width, least.width), most.width),
        .height = smaller(larger(windowPixels.height, least.height), most.height),
    };
}
// [end extent]

// [begin image-count]
/// One image more than the minimum, so that we seldom wait on the display. A maximum of 0 means "no limit".
static uint32_t chooseImageCount(const VkSurfaceCapabilitiesKHR* capabilities) {
    const uint32_t wanted = capabilities->minImageCount + 1;
    return capabilities->maxImageCount == 0 ? wanted : smaller(wanted, capabilities->maxImageCount);
}
// [end image-count]

// [begin format]
VkSurfaceFormatKHR chooseFormat(const SurfaceSupport* support) {
    // With an sRGB format we can work in amounts of light, and the GPU encodes them for the display.
    const VkFormat wanted[] = {VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_B8G8R8A8_UNORM,
                               VK_FORMAT_R8G8B8A8_UNORM};
    for (size_t choice = 0; choice < sizeof wanted / sizeof *wanted; ++choice) {
        for (uint32_t index = 0; index < support->formatCount; ++index) {
            const VkSurfaceFormatKHR offered = support->formats[index];
            if (offered.format == wanted[choice] && offered.colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR) {
                return offered;
            }
        }
    }
    // A surface always offers at least one.
    return support->formats[0];
}
// [end format]

// [begin present-mode]
static VkPresentModeKHR choosePresentMode(const SurfaceSupport* support, bool vsync) {
    if (!vsync) {
        // These two modes do not wait for the display. Mailbox comes first because it does not tear.
        const VkPresentModeKHR wanted[] = {VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_IMMEDIATE_KHR};
        for (size_t choice = 0; choice < sizeof wanted / sizeof *wanted; ++choice) {
            for (uint32_t index = 0; index < support->modeCount; ++index) {
                if (support->modes[index] == wanted[choice]) {
                    return wanted[choice];
                }
            }
        }
    }
    // FIFO is the only mode that every surface has.
    return VK_PRESENT_MODE_FIFO_KHR;
}
// [end present-mode]

// [begin alpha]
static VkCompositeAlphaFlagBitsKHR chooseCompositeAlpha(const VkSurfaceCapabilitiesKHR* capabilities) {
    // We write an alpha of 1, which looks the same in every mode. At least one of the four is supported.
    const VkCompositeAlphaFlagBitsKHR wanted[] = {
        VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR,
        VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR,
    };
    for (size_t choice = 0; choice < sizeof wanted / sizeof *wanted; ++choice) {
        if (capabilities->supportedCompositeAlpha & wanted[choice]) {
            return wanted[choice];
        }
    }
    return VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR;
}
// [end alpha]

// [begin transform]
static VkSurfaceTransformFlagBitsKHR chooseTransform(const VkSurfaceCapabilitiesKHR* capabilities) {
    // Passing the current transform would promise that we rotate our pictures ourselves, and we do not.
    if (capabilities->supportedTransforms & VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR) {
        return VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    }
    return capabilities->currentTransform;
}
// [end transform]

// [begin sharing]
static SharingFamilies chooseSharingFamilies(QueuePlan families) {
    if (families.graphics == families.present) {
        return (SharingFamilies){.count = 0};
    }
    return (SharingFamilies){.items = {families.graphics, families.present}, .count = 2};
}
// [end sharing]

// [begin plan]
static SwapchainPlan planSwapchain(const SurfaceSupport* support, VkExtent2D windowPixels, QueuePlan families,
                                   const SwapchainRequest* request) {
    const VkSurfaceCapabilitiesKHR* capabilities = &support->capabilities;
    const VkImageUsageFlags missing = request->usage & ~capabilities->supportedUsageFlags;
    if (missing != 0) {
        fail(exitUnsupported, "this surface's images lack the usage flags 0x%x. Try --headless.", missing);
    }
    return (SwapchainPlan){
        .extent = chooseExtent(capabilities, windowPixels),
        .minImageCount = chooseImageCount(capabilities),
        .format = request->format.format != VK_FORMAT_UNDEFINED ? request->format : chooseFormat(support),
        .presentMode = choosePresentMode(support, request->vsync),
        .compositeAlpha = chooseCompositeAlpha(capabilities),
        .transform = chooseTransform(capabilities),
        .displayRotates = chooseTransform(capabilities) != capabilities->currentTransform,
        // An image with only transfer usages cannot have a view, so we always add this usage.
        .usage = request->usage | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .sharingFamilies = chooseSharingFamilies(families),
    };
}
// [end plan]

/// The plan's extent has to have an area. This retires `old` even where it fails.
static VkResult createSwapchain(const Gpu* gpu, const SwapchainPlan* plan, VkSwapchainKHR old,
                                Swapchain* swapchain) {
    // [begin create]
    const bool shared = plan->sharingFamilies.count > 0;
    const VkSwapchainCreateInfoKHR createInfo = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = gpu->surface,
        .minImageCount = plan->minImageCount,
        .imageFormat = plan->format.format,
        .imageColorSpace = plan->format.colorSpace,
        .imageExtent = plan->extent,
        .imageArrayLayers = 1,
        .imageUsage = plan->usage,
        .imageSharingMode = shared ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
        .queueFamilyIndexCount = plan->sharingFamilies.count,
        .pQueueFamilyIndices = plan->sharingFamilies.items,
        .preTransform = plan->transform,
        .compositeAlpha = plan->compositeAlpha,
        .presentMode = plan->presentMode,
        .clipped = VK_TRUE,
        .oldSwapchain = old,
    };
    VkSwapchainKHR handle = VK_NULL_HANDLE;
    const VkResult result = vkCreateSwapchainKHR(gpu->device, &createInfo, NULL, &handle);
    if (result != VK_SUCCESS) {
        return result;
    }
    // [end create]

    // [begin views]
    // There may be more images than we asked for.
    uint32_t count = 0;
    check(vkGetSwapchainImagesKHR(gpu->device, handle, &count, NULL), "vkGetSwapchainImagesKHR");
    VkImage* images = allocateArray(count, sizeof *images);
    check(vkGetSwapchainImagesKHR(gpu->device, handle, &count, images), "vkGetSwapchainImagesKHR");

    VkImageView* views = allocateArray(count, sizeof *views);
    for (uint32_t index = 0; index < count; ++index) {
        const VkImageViewCreateInfo viewInfo = {
            .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
            .image = images[index],
            .viewType = VK_IMAGE_VIEW_TYPE_2D,
            .format = plan->format.format,
            .subresourceRange = wholeColorImage,
        };
        check(vkCreateImageView(gpu->device, &viewInfo, NULL, &views[index]), "vkCreateImageView");
    }
    // [end views]
    *swapchain =
        (Swapchain){.plan = *plan, .handle = handle, .imageCount = count, .images = images, .views = views};
    return VK_SUCCESS;
}

// [begin destroy]
void destroySwapchain(const Gpu* gpu, Swapchain* swapchain) {
    // The views go before the images that they show, and those go with the swapchain.
    for (uint32_t index = 0; index < swapchain->imageCount; ++index) {
        vkDestroyImageView(gpu->device, swapchain->views[index], NULL);
    }
    if (swapchain->handle != VK_NULL_HANDLE) {
        vkDestroySwapchainKHR(gpu->device, swapchain->handle, NULL);
    }
    free(swapchain->views);
    free(swapchain->images);
    *swapchain = (Swapchain){0};
}
// [end destroy]

// [begin try-create]
/// Returns all zeros if the window was resized after we queried the surface, so that the plan is stale.
static Swapchain tryCreateSwapchain(const Gpu* gpu, const SwapchainPlan* plan, VkSwapchainKHR old) {
    Swapchain swapchain = {0};
    const VkResult result = createSwapchain(gpu, plan, old, &swapchain);
    bool resized = result == VK_ERROR_OUT_OF_DATE_KHR;
    if (result == VK_ERROR_INITIALIZATION_FAILED) {
        // Drivers report such a resize with different errors, so we query the size again to recognize it.
        const SurfaceSupport support = querySurface(gpu);
        resized = !sameSize(chooseExtent(&support.capabilities, plan->extent), plan->extent);
        freeSurfaceSupport(&support);
    }
    if (!resized) {
        check(result, "vkCreateSwapchainKHR");
    }
    return swapchain;
}
// [end try-create]

// [begin wait]
bool waitForSwapchain(const Gpu* gpu, const Window* window, const SwapchainRequest* request,
                      Swapchain* swapchain) {
    while (isOpen(window)) {
        const VkExtent2D pixels = pixelSize(window);
        const SurfaceSupport support = querySurface(gpu);
        const SwapchainPlan plan = planSwapchain(&support, pixels, gpu->families, request);
        freeSurfaceSupport(&support);
        if (hasArea(pixels) && hasArea(plan.extent)) {
            const Swapchain next = tryCreateSwapchain(gpu, &plan, swapchain->handle);
            // The old swapchain is retired now, even if the creation failed, so it must not be passed again.
            destroySwapchain(gpu, swapchain);
            if (next.handle != VK_NULL_HANDLE) {
                *swapchain = next;
                swapchain->windowPixels = pixels;
                return true;
            }
        }
        waitForEvents(window);
    }
    destroySwapchain(gpu, swapchain);
    return false;
}
// [end wait]

// [begin pack]
uint32_t packPixel(Color color, VkFormat format) {
    const bool blueFirst = format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_B8G8R8A8_UNORM;
    const bool redFirst = format == VK_FORMAT_R8G8B8A8_SRGB || format == VK_FORMAT_R8G8B8A8_UNORM;
    if (!blueFirst && !redFirst) {
        fail(exitUnsupported, "this chapter writes 8-bit pixels, and the surface has %s. Try --headless.",
             formatText(format).chars);
    }
    const uint8_t red = encodeSrgb(color.red);
    const uint8_t blue = encodeSrgb(color.blue);
    const uint8_t bytes[4] = {blueFirst ? blue : red, encodeSrgb(color.green), blueFirst ? red : blue, 255};
    uint32_t pixel = 0;
    memcpy(&pixel, bytes, sizeof pixel);
    return pixel;
}
// [end pack]
