#include "19_textures/c_api.h"

// [begin create]
Texture createTexture(const Gpu* gpu, const uint8_t* pixels, VkExtent2D extent, VkFormat format) {
    const ImageRequest request = {
        .format = format,
        .extent = extent,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        .layers = 1,
    };
    const ImageUse sampled = {
        .stages = VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT,
        .access = VK_ACCESS_2_SHADER_SAMPLED_READ_BIT,
        .layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
    };
    Texture texture = {.image = createImage(gpu, &request)};
    uploadLayer(gpu, &texture.image, 0, pixels, (size_t)4 * extent.width * extent.height, sampled);
    texture.view = createView(gpu, &texture.image, 0);
    return texture;
}
// [end create]

void destroyTexture(const Gpu* gpu, const Texture* texture) {
    vkDestroyImageView(gpu->device, texture->view, NULL);
    destroyImage(gpu, &texture->image);
}

// [begin sampler]
VkSampler createSampler(const Gpu* gpu, VkFilter filter, VkSamplerAddressMode addressMode) {
    const VkSamplerCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = filter,
        .minFilter = filter,
        .addressModeU = addressMode,
        .addressModeV = addressMode,
        .addressModeW = addressMode,
        .maxLod = 0.25f,
        .borderColor = VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK,
    };
    VkSampler sampler = VK_NULL_HANDLE;
    check(vkCreateSampler(gpu->device, &createInfo, NULL, &sampler), "vkCreateSampler");
    return sampler;
}
// [end sampler]

// [begin write]
void writeImageDescriptor(const Gpu* gpu, VkDescriptorSet set, VkDescriptorType type, VkImageView view,
                          VkSampler sampler) {
    const VkDescriptorImageInfo contents = {
        .sampler = sampler,
        .imageView = view,
        .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
    };
    const VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set,
        .dstBinding = 0,
        .descriptorCount = 1,
        .descriptorType = type,
        .pImageInfo = &contents,
    };
    vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
}
// [end write]
