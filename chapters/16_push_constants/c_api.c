#include "16_push_constants/c_api.h"

VkPushConstantRange pushRange(VkShaderStageFlags stages, uint32_t offset, uint32_t size) {
    if (size == 0 || offset % 4 != 0 || size % 4 != 0) {
        fail(exitFailed, "push constants go in whole 4-byte words, not %u bytes at %u. Pad them.", size,
             offset);
    }
    if ((uint64_t)offset + size > portablePushSize) {
        fail(
            exitFailed,
            "%u bytes of push constants at %u fail on GPUs that have only %d. Move some to a uniform buffer.",
            size, offset, portablePushSize);
    }
    return (VkPushConstantRange){.stageFlags = stages, .offset = offset, .size = size};
}

// [begin push]
VkPipelineLayout createPushLayout(const Gpu* gpu, const VkPushConstantRange* ranges, uint32_t count) {
    const VkPipelineLayoutCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .pushConstantRangeCount = count,
        .pPushConstantRanges = ranges,
    };
    VkPipelineLayout layout = VK_NULL_HANDLE;
    check(vkCreatePipelineLayout(gpu->device, &createInfo, NULL, &layout), "vkCreatePipelineLayout");
    return layout;
}

void push(VkCommandBuffer commands, VkPipelineLayout layout, VkPushConstantRange range, const void* bytes) {
    vkCmdPushConstants(commands, layout, range.stageFlags, range.offset, range.size, bytes);
}
// [end push]
