#pragma once

#include "10_buffers/c_api.h"

// [begin image]
typedef struct ImageRequest {
    VkFormat format;
    VkExtent2D extent;
    VkImageUsageFlags usage;
    /// At least 1.
    uint32_t layers;
    /// The default of 0 is optimal tiling. A linear image is for the CPU to write: it is mapped, and starts
    /// in the layout PREINITIALIZED.
    VkImageTiling tiling;
} ImageRequest;

typedef struct Image {
    Memory memory;
    VkImage handle;
    VkFormat format;
    VkExtent2D extent;
} Image;
// [end image]

/// One layer, in the struct that barriers and views take.
VkImageSubresourceRange layerRange(uint32_t layer);
/// One layer, in the struct that copies and blits take.
VkImageSubresourceLayers layerToCopy(uint32_t layer);

VkFormatFeatureFlags formatFeatures(const Gpu* gpu, VkFormat format, VkImageTiling tiling);
bool canCreateImage(const Gpu* gpu, const ImageRequest* request);

/// A 2D image. It ends the program where canCreateImage() says no.
Image createImage(const Gpu* gpu, const ImageRequest* request);
/// It does nothing to an image of all zeros.
void destroyImage(const Gpu* gpu, const Image* image);

/// Shows one layer as a 2D image. The image needs a usage other than transfers, and has to outlive the view.
VkImageView createView(const Gpu* gpu, const Image* image, uint32_t layer);

// The next three move pixels into and out of one layer. Each waits for the GPU, so they are for set-up.
// `pixels` holds the `size` bytes of a whole layer: row by row from the top left, with no padding.

/// Uploads through a staging buffer. The image needs the usage for being copied to, and the GPU must not be
/// using the layer.
void uploadLayer(const Gpu* gpu, const Image* image, uint32_t layer, const uint8_t* pixels, size_t size,
                 ImageUse next);

/// Uploads through a linear image, or through a buffer if the GPU has no such images. It returns the row
/// pitch that was used.
VkDeviceSize uploadLayerByLinearImage(const Gpu* gpu, const Image* image, uint32_t layer,
                                      const uint8_t* pixels, size_t size, ImageUse next);

/// The image needs the usage TRANSFER_SRC. The layer is left in the layout TRANSFER_SRC_OPTIMAL.
void downloadLayer(const Gpu* gpu, const Image* image, uint32_t layer, uint8_t* pixels, size_t size,
                   ImageUse last);

// [begin blit]
static inline ImageUse blitSource(void) {
    return (ImageUse){
        .stages = VK_PIPELINE_STAGE_2_BLIT_BIT,
        .access = VK_ACCESS_2_TRANSFER_READ_BIT,
        .layout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
    };
}

static inline ImageUse blitTarget(void) {
    return (ImageUse){
        .stages = VK_PIPELINE_STAGE_2_BLIT_BIT,
        .access = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
    };
}

/// Stretches one layer of `source` over `area` of `target`, and converts between their formats.
typedef struct Blit {
    const Image* source;
    uint32_t layer;
    VkImage target;
    VkRect2D area;
    bool mirrored;
    /// The default of 0 is the nearest filter.
    VkFilter filter;
} Blit;
// [end blit]

/// The linear filter if the source's format supports it, and otherwise the nearest filter.
VkFilter chooseSmoothFilter(VkFormatFeatureFlags sourceFeatures);

/// Ends the program where this GPU cannot blit between the two formats.
void requireBlit(const Gpu* gpu, VkFormat source, VkFormat target);

void recordBlit(VkCommandBuffer commands, const Blit* blit);
