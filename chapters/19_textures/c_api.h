#pragma once

#include "11_images/c_api.h"

/// An image that fragment shaders read.
typedef struct Texture {
    Image image;
    VkImageView view;
} Texture;

/// `pixels` has four bytes for each, row by row. It waits for the GPU.
Texture createTexture(const Gpu* gpu, const uint8_t* pixels, VkExtent2D extent, VkFormat format);
void destroyTexture(const Gpu* gpu, const Texture* texture);

VkSampler createSampler(const Gpu* gpu, VkFilter filter, VkSamplerAddressMode addressMode);

/// Writes binding 0. Of `view` and `sampler`, the one that a type has no use for may be null.
void writeImageDescriptor(const Gpu* gpu, VkDescriptorSet set, VkDescriptorType type, VkImageView view,
                          VkSampler sampler);
