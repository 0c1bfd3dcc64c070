#pragma once

#include "08_synchronization/c_api.h"

// [begin needs]
typedef struct MemoryNeeds {
    VkMemoryPropertyFlags required;
    VkMemoryPropertyFlags preferred;
} MemoryNeeds;

static const MemoryNeeds gpuOnly = {.preferred = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT};
static const MemoryNeeds cpuWrites = {.required = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT};
/// Memory that is not cached is very slow for the CPU to read.
static const MemoryNeeds cpuReads = {
    .required = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    .preferred = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
};
// [end needs]

typedef struct ByteRange {
    VkDeviceSize offset;
    VkDeviceSize size;
} ByteRange;

/// Bit N of `allowedTypes` says whether the resource can live in memory type N. False where no type suits.
bool findMemoryType(const VkPhysicalDeviceMemoryProperties* memory, uint32_t allowedTypes, MemoryNeeds needs,
                    uint32_t* type);

/// The first multiple of `alignment` that is not below `value`.
VkDeviceSize alignUp(VkDeviceSize value, VkDeviceSize alignment);

/// The smallest range that contains `range` and is aligned as a flush or an invalidate requires.
ByteRange roundToAtoms(ByteRange range, VkDeviceSize atomSize, VkDeviceSize allocationSize);

// [begin class]
/// One allocation, for one resource. Where the CPU needs to reach it, it stays mapped for all its life.
typedef struct Memory {
    VkDeviceMemory handle;
    uint32_t typeIndex;
    bool coherent;
    /// The mapped bytes. These are null and 0 unless HOST_VISIBLE was required.
    uint8_t* mapped;
    VkDeviceSize mappedSize;
} Memory;

Memory allocateMemory(const Gpu* gpu, VkMemoryRequirements requirements, MemoryNeeds needs);

/// Call it after the CPU has written, and before submitting the commands that read.
void flushMemory(const Gpu* gpu, const Memory* memory, ByteRange range);
/// Call it after the GPU's writes have been waited for, and before the CPU reads.
void invalidateMemory(const Gpu* gpu, const Memory* memory, ByteRange range);

/// Copies the bytes into the mapped memory, and flushes them.
void writeMemory(const Gpu* gpu, const Memory* memory, ByteRange range, const void* bytes);
/// Invalidates the range, and copies its bytes out of the mapped memory.
void readMemory(const Gpu* gpu, const Memory* memory, ByteRange range, void* bytes);
// [end class]

// [begin buffer]
typedef struct Buffer {
    Memory memory;
    VkBuffer handle;
    /// The size that was asked for. The memory may be larger.
    VkDeviceSize size;
} Buffer;

/// One side of a buffer barrier: the stages that use the buffer, and how they access it.
typedef struct BufferUse {
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 access;
} BufferUse;
// [end buffer]

Buffer createBuffer(const Gpu* gpu, VkDeviceSize size, VkBufferUsageFlags usage, MemoryNeeds needs);
/// It does nothing to a buffer of all zeros.
void destroyBuffer(const Gpu* gpu, const Buffer* buffer);

/// A buffer that holds `bytes`, for the GPU to copy from.
Buffer createStagingBuffer(const Gpu* gpu, const void* bytes, VkDeviceSize size);

/// A buffer in the GPU's own memory that holds `bytes`, ready for `next`. It waits for the GPU.
Buffer uploadBuffer(const Gpu* gpu, const void* bytes, VkDeviceSize size, VkBufferUsageFlags usage,
                    BufferUse next);

typedef struct ReadBack {
    Buffer readbackBuffer;
    Commands commands;
} ReadBack;

/// Between these two, record a copy into `readbackBuffer`. The second waits for the GPU, and fills `bytes`.
ReadBack beginReadBack(const Gpu* gpu, VkDeviceSize size);
void endReadBack(const Gpu* gpu, const ReadBack* readBack, void* bytes);

/// Fills `bytes` with all of a buffer with the usage TRANSFER_SRC, after `lastWrite`. It waits for the GPU.
void downloadBuffer(const Gpu* gpu, const Buffer* buffer, BufferUse lastWrite, void* bytes);
