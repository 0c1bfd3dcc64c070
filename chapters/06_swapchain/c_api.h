#pragma once

#include "05_device/c_api.h"
#include "common/c/color.h"

// [begin inputs]
/// It owns its two arrays.
typedef struct SurfaceSupport {
    VkSurfaceCapabilitiesKHR capabilities;
    VkSurfaceFormatKHR* formats;
    uint32_t formatCount;
    VkPresentModeKHR* modes;
    uint32_t modeCount;
} SurfaceSupport;

typedef struct SwapchainRequest {
    /// What we will do to the images, besides drawing to them as color attachments.
    VkImageUsageFlags usage;
    bool vsync;
    /// Set it to keep the format of an earlier swapchain. VK_FORMAT_UNDEFINED, which is 0, leaves it open.
    VkSurfaceFormatKHR format;
} SwapchainRequest;
// [end inputs]

typedef struct SharingFamilies {
    uint32_t items[2];
    /// How many families share the images. It is 0 if one family both draws and presents.
    uint32_t count;
} SharingFamilies;

typedef struct SwapchainPlan {
    VkExtent2D extent;
    uint32_t minImageCount;
    VkSurfaceFormatKHR format;
    VkPresentModeKHR presentMode;
    VkCompositeAlphaFlagBitsKHR compositeAlpha;
    VkSurfaceTransformFlagBitsKHR transform;
    /// Whether the display is rotated, and the compositor has to rotate our pictures to match.
    bool displayRotates;
    VkImageUsageFlags usage;
    SharingFamilies sharingFamilies;
} SwapchainPlan;

// [begin swapchain]
/// The whole of a color image with one mip level and one layer, such as a swapchain image.
static const VkImageSubresourceRange wholeColorImage = {
    .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
    .levelCount = 1,
    .layerCount = 1,
};

/// All zeros means that there is no swapchain.
typedef struct Swapchain {
    SwapchainPlan plan;
    /// The window's size when this was made. Some surfaces never tell us that it has changed.
    VkExtent2D windowPixels;
    VkSwapchainKHR handle;
    uint32_t imageCount;
    /// The swapchain owns its images. The views, and the two arrays, are ours.
    VkImage* images;
    VkImageView* views;
} Swapchain;
// [end swapchain]

SurfaceSupport querySurface(const Gpu* gpu);
void freeSurfaceSupport(const SurfaceSupport* support);

/// Whether the window fixes the size of the images. On Wayland it is the images that size the window.
bool dictatesExtent(const VkSurfaceCapabilitiesKHR* capabilities);
VkSurfaceFormatKHR chooseFormat(const SurfaceSupport* support);

/// Replaces `swapchain` as soon as the window has an area. The GPU must have finished with the old one.
/// Returns false, and leaves no swapchain, once the window is closed.
bool waitForSwapchain(const Gpu* gpu, const Window* window, const SwapchainRequest* request,
                      Swapchain* swapchain);

/// Leaves all zeros behind, and does nothing where there is no swapchain.
void destroySwapchain(const Gpu* gpu, Swapchain* swapchain);

/// The four bytes, as they lie in memory, that show an opaque color in a swapchain image of this format.
uint32_t packPixel(Color color, VkFormat format);
