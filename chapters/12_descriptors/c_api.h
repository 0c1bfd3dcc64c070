#pragma once

#include "11_images/c_api.h"

/// Every GPU can bind this many sets at once, and some can bind no more.
enum { portableSetCount = 4 };

VkDescriptorSetLayout createSetLayout(const Gpu* gpu, const VkDescriptorSetLayoutBinding* bindings,
                                      uint32_t count);

/// The first layout is for set 0. More than portableSetCount is an error, even on a GPU that would allow it.
VkPipelineLayout createPipelineLayout(const Gpu* gpu, const VkDescriptorSetLayout* sets, uint32_t count);

/// The GPU must not be using the set, and the image has to be in the layout GENERAL when a shader uses it.
void writeStorageImage(const Gpu* gpu, VkDescriptorSet set, uint32_t binding, VkImageView view);

/// The GPU must not be using the set.
void writeUniformBuffer(const Gpu* gpu, VkDescriptorSet set, uint32_t binding, VkDescriptorBufferInfo range);

// [begin class]
typedef struct Pool {
    VkDescriptorPool handle;
    uint32_t capacity;
    uint32_t used;
} Pool;

/// Each pool is twice as large as the last, so this many hold two million sets.
enum { maxPools = 20 };

/// A set layout, and any number of sets of it. A pool cannot grow, so this adds pools.
typedef struct SetAllocator {
    const Gpu* gpu;
    const VkDescriptorSetLayoutBinding* bindings;
    uint32_t bindingCount;
    VkDescriptorSetLayout layout;
    Pool pools[maxPools];
    uint32_t poolCount;
} SetAllocator;

/// Freeing a set takes its pool, which a plain handle does not know.
typedef struct PooledSet {
    VkDescriptorSet handle;
    uint32_t poolIndex;
} PooledSet;

/// The bindings have to outlive it.
SetAllocator createSetAllocator(const Gpu* gpu, const VkDescriptorSetLayoutBinding* bindings, uint32_t count);
void destroySetAllocator(const SetAllocator* allocator);

/// The set lives until it is freed, or until the allocator is destroyed.
PooledSet allocateSet(SetAllocator* allocator);
/// The GPU must have finished with the set.
void freeSet(SetAllocator* allocator, PooledSet set);
// [end class]

// [begin bindings]
/// Set 0 changes when the window is resized: the image that the shader paints.
static const VkDescriptorSetLayoutBinding canvasBinding = {
    .binding = 0,
    .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
    .descriptorCount = 1,
    .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT,
};

/// Set 1 changes with every frame: the numbers that say what to paint.
static const VkDescriptorSetLayoutBinding parameterBinding = {
    .binding = 0,
    .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
    .descriptorCount = 1,
    .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT,
};
// [end bindings]

// [begin parameters]
/// Only 4-byte numbers, which C and shaders lay out alike. Chapter 17 has the rules for other types.
typedef struct FractalParameters {
    float constantX;
    float constantY;
    /// How much of the plane one pixel spans.
    float pixelSpan;
    uint32_t maxSteps;
} FractalParameters;
// [end parameters]

/// Every GPU can write this format from a shader. Few can do that with an sRGB one.
static const VkFormat canvasFormat = VK_FORMAT_R16G16B16A16_SFLOAT;

typedef struct FractalSlot {
    Buffer parameters;
    VkDescriptorSet set;
} FractalSlot;

/// The resources of chapter 13's shader, and the descriptor sets that point to them.
typedef struct FractalSets {
    const Gpu* gpu;
    SetAllocator canvasSets;
    SetAllocator parameterSets;
    VkPipelineLayout pipelineLayout;
    /// These two exist from the first resize on.
    Image canvas;
    VkImageView canvasView;
    VkDescriptorSet canvasSet;
    FractalSlot* slots;
    uint32_t slotCount;
} FractalSets;

/// `slotCount` is the number of frames in flight.
FractalSets createFractalSets(const Gpu* gpu, uint32_t slotCount);
void destroyFractalSets(const FractalSets* sets);

/// Makes a new canvas, and points set 0 at it. Call it while the GPU is idle.
void resizeFractalSets(FractalSets* sets, VkExtent2D extent);
/// The GPU must have finished the last frame that used this slot.
void setParameters(const FractalSets* sets, uint32_t slot, FractalParameters parameters);
/// Binds both sets, for compute shaders.
void bindFractalSets(const FractalSets* sets, VkCommandBuffer commands, uint32_t slot);
