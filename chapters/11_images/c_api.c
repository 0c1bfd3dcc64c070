#include "11_images/c_api.h"

#include <string.h>

// [begin subresources]
VkImageSubresourceRange layerRange(uint32_t layer) {
    return (VkImageSubresourceRange){
        .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
        .levelCount = 1,
        .baseArrayLayer = layer,
        .layerCount = 1,
    };
}

VkImageSubresourceLayers layerToCopy(uint32_t layer) {
    return (VkImageSubresourceLayers){
        .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
        .baseArrayLayer = layer,
        .layerCount = 1,
    };
}
// [end subresources]

static VkExtent3D toExtent3D(VkExtent2D extent) {
    return (VkExtent3D){.width = extent.width, .height = extent.height, .depth = 1};
}

// [begin support]
VkFormatFeatureFlags formatFeatures(const Gpu* gpu, VkFormat format, VkImageTiling tiling) {
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(gpu->physicalDevice, format, &properties);
    return tiling == VK_IMAGE_TILING_LINEAR ? properties.linearTilingFeatures
                                            : properties.optimalTilingFeatures;
}

bool canCreateImage(const Gpu* gpu, const ImageRequest* request) {
    VkImageFormatProperties most;
    const VkResult result = vkGetPhysicalDeviceImageFormatProperties(
        gpu->physicalDevice, request->format, VK_IMAGE_TYPE_2D, request->tiling, request->usage, 0, &most);
    if (result == VK_ERROR_FORMAT_NOT_SUPPORTED) {
        return false;
    }
    check(result, "vkGetPhysicalDeviceImageFormatProperties");
    return request->extent.width <= most.maxExtent.width && request->extent.height <= most.maxExtent.height &&
           request->layers <= most.maxArrayLayers;
}
// [end support]

Image createImage(const Gpu* gpu, const ImageRequest* request) {
    if (!canCreateImage(gpu, request)) {
        fail(exitUnsupported, "this GPU cannot make a %ux%u image of %s for this usage. Try another GPU.",
             request->extent.width, request->extent.height, formatText(request->format).chars);
    }
    // [begin create]
    const bool linear = request->tiling == VK_IMAGE_TILING_LINEAR;
    const VkImageCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = request->format,
        .extent = toExtent3D(request->extent),
        .mipLevels = 1,
        .arrayLayers = request->layers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = request->tiling,
        .usage = request->usage,
        // Leaving UNDEFINED may destroy the contents. Leaving PREINITIALIZED keeps what the CPU has written.
        .initialLayout = linear ? VK_IMAGE_LAYOUT_PREINITIALIZED : VK_IMAGE_LAYOUT_UNDEFINED,
    };
    Image image = {.format = request->format, .extent = request->extent};
    check(vkCreateImage(gpu->device, &createInfo, NULL, &image.handle), "vkCreateImage");

    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(gpu->device, image.handle, &requirements);
    image.memory = allocateMemory(gpu, requirements, linear ? cpuWrites : gpuOnly);
    check(vkBindImageMemory(gpu->device, image.handle, image.memory.handle, 0), "vkBindImageMemory");
    // [end create]
    return image;
}

void destroyImage(const Gpu* gpu, const Image* image) {
    vkDestroyImage(gpu->device, image->handle, NULL);
    vkFreeMemory(gpu->device, image->memory.handle, NULL);
}

// [begin view]
VkImageView createView(const Gpu* gpu, const Image* image, uint32_t layer) {
    const VkImageViewCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image->handle,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = image->format,
        .subresourceRange = layerRange(layer),
    };
    VkImageView view = VK_NULL_HANDLE;
    check(vkCreateImageView(gpu->device, &createInfo, NULL, &view), "vkCreateImageView");
    return view;
}
// [end view]

// [begin write-layer]
// Any upload needs these two barriers. The copy that fills the layer goes between them.
static Commands beginWriteLayer(const Gpu* gpu, const Image* image, uint32_t layer) {
    const Commands commands = beginRunOnce(gpu);
    // The copy must not write before the layout has changed. Whatever the layer held may be dropped.
    const VkImageMemoryBarrier2 emptyThenWritten = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .dstStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .dstAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
        .image = image->handle,
        .subresourceRange = layerRange(layer),
    };
    recordImageBarrier(commands.buffer, &emptyThenWritten);
    return commands;
}

static void endWriteLayer(const Gpu* gpu, Commands commands, const Image* image, uint32_t layer,
                          ImageUse next) {
    // The next use must not start until the copy has written. From here on, the contents have to be kept.
    const VkImageMemoryBarrier2 writtenThenUsed = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .srcAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .dstStageMask = next.stages,
        .dstAccessMask = next.access,
        .oldLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
        .newLayout = next.layout,
        .image = image->handle,
        .subresourceRange = layerRange(layer),
    };
    recordImageBarrier(commands.buffer, &writtenThenUsed);
    endRunOnce(gpu, commands);
}
// [end write-layer]

// [begin transfer-upload]
void uploadLayer(const Gpu* gpu, const Image* image, uint32_t layer, const uint8_t* pixels, size_t size,
                 ImageUse next) {
    const Buffer staging = createStagingBuffer(gpu, pixels, size);
    const VkBufferImageCopy region = {
        .imageSubresource = layerToCopy(layer),
        .imageExtent = toExtent3D(image->extent),
    };
    const Commands commands = beginWriteLayer(gpu, image, layer);
    vkCmdCopyBufferToImage(commands.buffer, staging.handle, image->handle,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    endWriteLayer(gpu, commands, image, layer, next);
    destroyBuffer(gpu, &staging);
}
// [end transfer-upload]

// [begin copy-rows]
static void copyRows(const uint8_t* pixels, size_t size, size_t rowBytes, const VkSubresourceLayout* layout,
                     uint8_t* destination) {
    for (size_t row = 0; row < size / rowBytes; ++row) {
        // The driver may pad each row, so the pitch can be more than the row's own bytes.
        memcpy(destination + layout->offset + row * layout->rowPitch, pixels + row * rowBytes, rowBytes);
    }
}
// [end copy-rows]

VkDeviceSize uploadLayerByLinearImage(const Gpu* gpu, const Image* image, uint32_t layer,
                                      const uint8_t* pixels, size_t size, ImageUse next) {
    // [begin linear]
    const size_t rowBytes = size / image->extent.height;
    const ImageRequest request = {
        .format = image->format,
        .extent = image->extent,
        .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
        .layers = 1,
        .tiling = VK_IMAGE_TILING_LINEAR,
    };
    if (!canCreateImage(gpu, &request)) {
        uploadLayer(gpu, image, layer, pixels, size, next);
        return rowBytes;
    }
    const Image linear = createImage(gpu, &request);
    const VkImageSubresource subresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT};
    VkSubresourceLayout layout;
    vkGetImageSubresourceLayout(gpu->device, linear.handle, &subresource, &layout);
    copyRows(pixels, size, rowBytes, &layout, linear.memory.mapped);
    flushMemory(gpu, &linear.memory, (ByteRange){.offset = layout.offset, .size = layout.size});
    // [end linear]

    // [begin copy-image]
    // The copy must not read before the layout has changed. Submitting makes the CPU's writes visible.
    const VkImageMemoryBarrier2 filledThenRead = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .dstStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .dstAccessMask = VK_ACCESS_2_TRANSFER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_PREINITIALIZED,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        .image = linear.handle,
        .subresourceRange = layerRange(0),
    };
    const VkImageCopy region = {
        .srcSubresource = layerToCopy(0),
        .dstSubresource = layerToCopy(layer),
        .extent = toExtent3D(image->extent),
    };
    const Commands commands = beginWriteLayer(gpu, image, layer);
    recordImageBarrier(commands.buffer, &filledThenRead);
    vkCmdCopyImage(commands.buffer, linear.handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, image->handle,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    endWriteLayer(gpu, commands, image, layer, next);
    destroyImage(gpu, &linear);
    // [end copy-image]
    return layout.rowPitch;
}

// [begin download]
void downloadLayer(const Gpu* gpu, const Image* image, uint32_t layer, uint8_t* pixels, size_t size,
                   ImageUse last) {
    // The copy must not read the layer until its last use is over.
    const VkImageMemoryBarrier2 usedThenRead = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = last.stages,
        .srcAccessMask = last.access,
        .dstStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .dstAccessMask = VK_ACCESS_2_TRANSFER_READ_BIT,
        .oldLayout = last.layout,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        .image = image->handle,
        .subresourceRange = layerRange(layer),
    };
    const VkBufferImageCopy region = {
        .imageSubresource = layerToCopy(layer),
        .imageExtent = toExtent3D(image->extent),
    };
    const ReadBack readBack = beginReadBack(gpu, size);
    recordImageBarrier(readBack.commands.buffer, &usedThenRead);
    vkCmdCopyImageToBuffer(readBack.commands.buffer, image->handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           readBack.readbackBuffer.handle, 1, &region);
    endReadBack(gpu, &readBack, pixels);
}
// [end download]

// [begin features]
VkFilter chooseSmoothFilter(VkFormatFeatureFlags sourceFeatures) {
    if (sourceFeatures & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT) {
        return VK_FILTER_LINEAR;
    }
    return VK_FILTER_NEAREST;
}

void requireBlit(const Gpu* gpu, VkFormat source, VkFormat target) {
    if (!(formatFeatures(gpu, source, VK_IMAGE_TILING_OPTIMAL) & VK_FORMAT_FEATURE_BLIT_SRC_BIT) ||
        !(formatFeatures(gpu, target, VK_IMAGE_TILING_OPTIMAL) & VK_FORMAT_FEATURE_BLIT_DST_BIT)) {
        fail(exitUnsupported, "this GPU cannot blit from %s to %s. Try another GPU.",
             formatText(source).chars, formatText(target).chars);
    }
}
// [end features]

// [begin blit-record]
void recordBlit(VkCommandBuffer commands, const Blit* blit) {
    const int32_t width = (int32_t)blit->source->extent.width;
    const int32_t height = (int32_t)blit->source->extent.height;
    const VkOffset2D corner = blit->area.offset;
    const int32_t right = corner.x + (int32_t)blit->area.extent.width;
    const int32_t bottom = corner.y + (int32_t)blit->area.extent.height;
    // Each side names two opposite corners. A 2D image is one pixel deep.
    VkImageBlit region = {
        .srcSubresource = layerToCopy(blit->layer),
        .srcOffsets = {{.x = 0, .y = 0, .z = 0}, {.x = width, .y = height, .z = 1}},
        .dstSubresource = layerToCopy(0),
        .dstOffsets = {{.x = corner.x, .y = corner.y, .z = 0}, {.x = right, .y = bottom, .z = 1}},
    };
    if (blit->mirrored) {
        region.srcOffsets[0].x = width;
        region.srcOffsets[1].x = 0;
    }
    vkCmdBlitImage(commands, blit->source->handle, blitSource().layout, blit->target, blitTarget().layout, 1,
                   &region, blit->filter);
}
// [end blit-record]
