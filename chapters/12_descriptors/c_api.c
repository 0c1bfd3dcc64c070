#include "12_descriptors/c_api.h"

#include <stdlib.h>

// [begin set-layout]
VkDescriptorSetLayout createSetLayout(const Gpu* gpu, const VkDescriptorSetLayoutBinding* bindings,
                                      uint32_t count) {
    const VkDescriptorSetLayoutCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = count,
        .pBindings = bindings,
    };
    VkDescriptorSetLayout layout = VK_NULL_HANDLE;
    check(vkCreateDescriptorSetLayout(gpu->device, &createInfo, NULL, &layout),
          "vkCreateDescriptorSetLayout");
    return layout;
}
// [end set-layout]

// [begin pipeline-layout]
VkPipelineLayout createPipelineLayout(const Gpu* gpu, const VkDescriptorSetLayout* sets, uint32_t count) {
    // This limit is checked on every GPU, so that the programmer meets the error before a user does.
    if (count > portableSetCount) {
        fail(exitFailed, "a pipeline layout with %u sets fails on GPUs that allow only %d. Merge some sets.",
             count, portableSetCount);
    }
    const VkPipelineLayoutCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = count,
        .pSetLayouts = sets,
    };
    VkPipelineLayout layout = VK_NULL_HANDLE;
    check(vkCreatePipelineLayout(gpu->device, &createInfo, NULL, &layout), "vkCreatePipelineLayout");
    return layout;
}
// [end pipeline-layout]

// [begin write-image]
void writeStorageImage(const Gpu* gpu, VkDescriptorSet set, uint32_t binding, VkImageView view) {
    // This only says which layout the image will be in. A barrier has to put it into that layout.
    const VkDescriptorImageInfo image = {.imageView = view, .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    const VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
        .pImageInfo = &image,
    };
    vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
}
// [end write-image]

// [begin write-buffer]
void writeUniformBuffer(const Gpu* gpu, VkDescriptorSet set, uint32_t binding, VkDescriptorBufferInfo range) {
    const VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
        .pBufferInfo = &range,
    };
    vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
}
// [end write-buffer]

SetAllocator createSetAllocator(const Gpu* gpu, const VkDescriptorSetLayoutBinding* bindings,
                                uint32_t count) {
    return (SetAllocator){
        .gpu = gpu,
        .bindings = bindings,
        .bindingCount = count,
        .layout = createSetLayout(gpu, bindings, count),
    };
}

void destroySetAllocator(const SetAllocator* allocator) {
    // Destroying a pool frees its sets too.
    for (uint32_t index = 0; index < allocator->poolCount; ++index) {
        vkDestroyDescriptorPool(allocator->gpu->device, allocator->pools[index].handle, NULL);
    }
    vkDestroyDescriptorSetLayout(allocator->gpu->device, allocator->layout, NULL);
}

// [begin pool-sizes]
/// One entry for each binding, for the caller to free().
static VkDescriptorPoolSize* poolSizesFor(const SetAllocator* allocator, uint32_t setCount) {
    // These count descriptors in the whole pool, not in each set. Entries of the same type add up.
    VkDescriptorPoolSize* sizes = allocateArray(allocator->bindingCount, sizeof *sizes);
    for (uint32_t index = 0; index < allocator->bindingCount; ++index) {
        sizes[index].type = allocator->bindings[index].descriptorType;
        sizes[index].descriptorCount = allocator->bindings[index].descriptorCount * setCount;
    }
    return sizes;
}
// [end pool-sizes]

// [begin set_allocator-grow]
static uint32_t poolWithRoom(SetAllocator* allocator) {
    // We count the sets ourselves, because only some drivers report a full pool as an error.
    const uint32_t count = allocator->poolCount;
    for (uint32_t index = 0; index < count; ++index) {
        if (allocator->pools[index].used < allocator->pools[index].capacity) {
            return index;
        }
    }
    if (count == maxPools) {
        fail(exitFailed, "all %d descriptor pools are full. Free the sets that are no longer used.",
             maxPools);
    }
    Pool pool = {.capacity = count == 0 ? 2 : 2 * allocator->pools[count - 1].capacity};
    VkDescriptorPoolSize* sizes = poolSizesFor(allocator, pool.capacity);
    const VkDescriptorPoolCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        // Without this flag, sets could only be given back all at once.
        .flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
        .maxSets = pool.capacity,
        .poolSizeCount = allocator->bindingCount,
        .pPoolSizes = sizes,
    };
    check(vkCreateDescriptorPool(allocator->gpu->device, &createInfo, NULL, &pool.handle),
          "vkCreateDescriptorPool");
    free(sizes);
    allocator->pools[allocator->poolCount++] = pool;
    return count;
}
// [end set_allocator-grow]

// [begin allocate]
PooledSet allocateSet(SetAllocator* allocator) {
    PooledSet set = {.poolIndex = poolWithRoom(allocator)};
    Pool* pool = &allocator->pools[set.poolIndex];
    const VkDescriptorSetAllocateInfo allocateInfo = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = pool->handle,
        .descriptorSetCount = 1,
        .pSetLayouts = &allocator->layout,
    };
    check(vkAllocateDescriptorSets(allocator->gpu->device, &allocateInfo, &set.handle),
          "vkAllocateDescriptorSets");
    ++pool->used;
    return set;
}

void freeSet(SetAllocator* allocator, PooledSet set) {
    Pool* pool = &allocator->pools[set.poolIndex];
    check(vkFreeDescriptorSets(allocator->gpu->device, pool->handle, 1, &set.handle), "vkFreeDescriptorSets");
    --pool->used;
}
// [end allocate]

// [begin create]
FractalSets createFractalSets(const Gpu* gpu, uint32_t slotCount) {
    FractalSets sets = {
        .gpu = gpu,
        .canvasSets = createSetAllocator(gpu, &canvasBinding, 1),
        .parameterSets = createSetAllocator(gpu, &parameterBinding, 1),
        .slots = allocateArray(slotCount, sizeof(FractalSlot)),
        .slotCount = slotCount,
    };
    const VkDescriptorSetLayout layouts[2] = {sets.canvasSets.layout, sets.parameterSets.layout};
    sets.pipelineLayout = createPipelineLayout(gpu, layouts, 2);
    sets.canvasSet = allocateSet(&sets.canvasSets).handle;

    // A buffer and a set for each frame in flight: the GPU may still be reading those of the frame before.
    for (uint32_t slot = 0; slot < slotCount; ++slot) {
        const Buffer buffer =
            createBuffer(gpu, sizeof(FractalParameters), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, cpuWrites);
        const VkDescriptorSet set = allocateSet(&sets.parameterSets).handle;
        const VkDescriptorBufferInfo range = {.buffer = buffer.handle, .range = buffer.size};
        writeUniformBuffer(gpu, set, 0, range);
        sets.slots[slot] = (FractalSlot){.parameters = buffer, .set = set};
    }
    return sets;
}
// [end create]

void destroyFractalSets(const FractalSets* sets) {
    const Gpu* gpu = sets->gpu;
    for (uint32_t slot = 0; slot < sets->slotCount; ++slot) {
        destroyBuffer(gpu, &sets->slots[slot].parameters);
    }
    free(sets->slots);
    vkDestroyImageView(gpu->device, sets->canvasView, NULL);
    destroyImage(gpu, &sets->canvas);
    vkDestroyPipelineLayout(gpu->device, sets->pipelineLayout, NULL);
    destroySetAllocator(&sets->parameterSets);
    destroySetAllocator(&sets->canvasSets);
}

// [begin resize]
void resizeFractalSets(FractalSets* sets, VkExtent2D extent) {
    const Gpu* gpu = sets->gpu;
    // The old ones go first, so that memory never has to hold two canvases. Destroying null does nothing.
    vkDestroyImageView(gpu->device, sets->canvasView, NULL);
    destroyImage(gpu, &sets->canvas);
    const ImageRequest request = {
        .format = canvasFormat,
        .extent = extent,
        .usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
        .layers = 1,
    };
    sets->canvas = createImage(gpu, &request);
    nameObject(&gpu->instance.debug, gpu->device, VK_OBJECT_TYPE_IMAGE, (uint64_t)sets->canvas.handle,
               "canvas");
    sets->canvasView = createView(gpu, &sets->canvas, 0);
    // A descriptor owns nothing, so until this write it still points at the view that is gone.
    writeStorageImage(gpu, sets->canvasSet, 0, sets->canvasView);
}
// [end resize]

// [begin bind]
void setParameters(const FractalSets* sets, uint32_t slot, FractalParameters parameters) {
    // The descriptor still points at the same buffer, so it needs no new write.
    const ByteRange range = {.size = sizeof parameters};
    writeMemory(sets->gpu, &sets->slots[slot].parameters.memory, range, &parameters);
}

void bindFractalSets(const FractalSets* sets, VkCommandBuffer commands, uint32_t slot) {
    const VkDescriptorSet both[2] = {sets->canvasSet, sets->slots[slot].set};
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, sets->pipelineLayout, /*firstSet=*/0,
                            /*descriptorSetCount=*/2, both, /*dynamicOffsetCount=*/0, NULL);
}
// [end bind]
