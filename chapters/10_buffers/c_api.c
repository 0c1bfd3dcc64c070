#include "10_buffers/c_api.h"

#include <inttypes.h>
#include <string.h>

// [begin find-type]
bool findMemoryType(const VkPhysicalDeviceMemoryProperties* memory, uint32_t allowedTypes, MemoryNeeds needs,
                    uint32_t* type) {
    const VkMemoryPropertyFlags choices[2] = {needs.required | needs.preferred, needs.required};
    for (uint32_t choice = 0; choice < 2; ++choice) {
        const VkMemoryPropertyFlags wanted = choices[choice];
        // Drivers list plainer and faster types first, so the first match is the one to take.
        for (uint32_t index = 0; index < memory->memoryTypeCount; ++index) {
            const bool allowed = (allowedTypes & (1u << index)) != 0;
            if (allowed && (memory->memoryTypes[index].propertyFlags & wanted) == wanted) {
                *type = index;
                return true;
            }
        }
    }
    return false;
}
// [end find-type]

// [begin atoms]
VkDeviceSize alignUp(VkDeviceSize value, VkDeviceSize alignment) {
    return (value + alignment - 1) / alignment * alignment;
}

ByteRange roundToAtoms(ByteRange range, VkDeviceSize atomSize, VkDeviceSize allocationSize) {
    const VkDeviceSize begin = range.offset / atomSize * atomSize;
    const VkDeviceSize end = alignUp(range.offset + range.size, atomSize);
    // A range has to end on a multiple of the atom size, or at the end of the allocation.
    return (ByteRange){.offset = begin, .size = (end < allocationSize ? end : allocationSize) - begin};
}
// [end atoms]

// [begin allocate]
Memory allocateMemory(const Gpu* gpu, VkMemoryRequirements requirements, MemoryNeeds needs) {
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(gpu->physicalDevice, &properties);
    Memory memory = {0};
    if (!findMemoryType(&properties, requirements.memoryTypeBits, needs, &memory.typeIndex)) {
        fail(exitUnsupported, "this GPU has no %s memory for such a resource. Try another GPU.",
             memoryFlagsText(needs.required).chars);
    }
    const VkMemoryType chosen = properties.memoryTypes[memory.typeIndex];
    if (requirements.size > properties.memoryHeaps[chosen.heapIndex].size) {
        fail(exitFailed, "%" PRIu64 " bytes do not fit in this GPU's memory. Try a smaller --size.",
             requirements.size);
    }
    memory.coherent = (chosen.propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) != 0;

    const VkMemoryAllocateInfo allocateInfo = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = requirements.size,
        .memoryTypeIndex = memory.typeIndex,
    };
    check(vkAllocateMemory(gpu->device, &allocateInfo, NULL, &memory.handle), "vkAllocateMemory");

    if (needs.required & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) {
        // Freeing the memory unmaps it.
        void* bytes = NULL;
        check(vkMapMemory(gpu->device, memory.handle, 0, VK_WHOLE_SIZE, 0, &bytes), "vkMapMemory");
        memory.mapped = bytes;
        memory.mappedSize = requirements.size;
    }
    return memory;
}
// [end allocate]

// [begin flush]
static VkMappedMemoryRange wholeAtoms(const Gpu* gpu, const Memory* memory, ByteRange range) {
    const ByteRange rounded = roundToAtoms(range, gpu->info.limits.nonCoherentAtomSize, memory->mappedSize);
    return (VkMappedMemoryRange){
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
        .memory = memory->handle,
        .offset = rounded.offset,
        .size = rounded.size,
    };
}

void flushMemory(const Gpu* gpu, const Memory* memory, ByteRange range) {
    if (!memory->coherent) {
        const VkMappedMemoryRange atoms = wholeAtoms(gpu, memory, range);
        check(vkFlushMappedMemoryRanges(gpu->device, 1, &atoms), "vkFlushMappedMemoryRanges");
    }
}

void invalidateMemory(const Gpu* gpu, const Memory* memory, ByteRange range) {
    if (!memory->coherent) {
        const VkMappedMemoryRange atoms = wholeAtoms(gpu, memory, range);
        check(vkInvalidateMappedMemoryRanges(gpu->device, 1, &atoms), "vkInvalidateMappedMemoryRanges");
    }
}
// [end flush]

static uint8_t* mappedPart(const Memory* memory, ByteRange range) {
    if (range.offset > memory->mappedSize || range.size > memory->mappedSize - range.offset) {
        fail(exitFailed,
             "a range lies outside the mapped memory. Check the resource's size and memory needs.");
    }
    return memory->mapped + range.offset;
}

// [begin write-read]
void writeMemory(const Gpu* gpu, const Memory* memory, ByteRange range, const void* bytes) {
    memcpy(mappedPart(memory, range), bytes, (size_t)range.size);
    flushMemory(gpu, memory, range);
}

void readMemory(const Gpu* gpu, const Memory* memory, ByteRange range, void* bytes) {
    const uint8_t* source = mappedPart(memory, range);
    invalidateMemory(gpu, memory, range);
    memcpy(bytes, source, (size_t)range.size);
}
// [end write-read]

// [begin create]
Buffer createBuffer(const Gpu* gpu, VkDeviceSize size, VkBufferUsageFlags usage, MemoryNeeds needs) {
    const VkBufferCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size,
        .usage = usage,
    };
    Buffer buffer = {.size = size};
    check(vkCreateBuffer(gpu->device, &createInfo, NULL, &buffer.handle), "vkCreateBuffer");

    VkMemoryRequirements requirements;
    vkGetBufferMemoryRequirements(gpu->device, buffer.handle, &requirements);
    buffer.memory = allocateMemory(gpu, requirements, needs);
    // Offset 0 meets any alignment that the requirements can ask for.
    check(vkBindBufferMemory(gpu->device, buffer.handle, buffer.memory.handle, 0), "vkBindBufferMemory");
    return buffer;
}

void destroyBuffer(const Gpu* gpu, const Buffer* buffer) {
    vkDestroyBuffer(gpu->device, buffer->handle, NULL);
    vkFreeMemory(gpu->device, buffer->memory.handle, NULL);
}
// [end create]

// [begin upload]
Buffer createStagingBuffer(const Gpu* gpu, const void* bytes, VkDeviceSize size) {
    const Buffer staging = createBuffer(gpu, size, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, cpuWrites);
    // No barrier is needed: a submission sees all that the CPU has written and flushed before it.
    writeMemory(gpu, &staging.memory, (ByteRange){.size = size}, bytes);
    return staging;
}

Buffer uploadBuffer(const Gpu* gpu, const void* bytes, VkDeviceSize size, VkBufferUsageFlags usage,
                    BufferUse next) {
    const Buffer staging = createStagingBuffer(gpu, bytes, size);
    const Buffer buffer = createBuffer(gpu, size, usage | VK_BUFFER_USAGE_TRANSFER_DST_BIT, gpuOnly);

    const Commands commands = beginRunOnce(gpu);
    const VkBufferCopy region = {.size = size};
    vkCmdCopyBuffer(commands.buffer, staging.handle, buffer.handle, 1, &region);
    // The next use, in whichever later submission, must not start until it can see what the copy wrote.
    const VkBufferMemoryBarrier2 copiedThenUsed = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .srcAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .dstStageMask = next.stages,
        .dstAccessMask = next.access,
        .buffer = buffer.handle,
        .size = VK_WHOLE_SIZE,
    };
    recordBufferBarrier(commands.buffer, &copiedThenUsed);
    endRunOnce(gpu, commands);

    // The copy has finished, so the staging buffer may be destroyed.
    destroyBuffer(gpu, &staging);
    return buffer;
}
// [end upload]

// [begin read-back]
ReadBack beginReadBack(const Gpu* gpu, VkDeviceSize size) {
    const Buffer readbackBuffer = createBuffer(gpu, size, VK_BUFFER_USAGE_TRANSFER_DST_BIT, cpuReads);
    return (ReadBack){.readbackBuffer = readbackBuffer, .commands = beginRunOnce(gpu)};
}

void endReadBack(const Gpu* gpu, const ReadBack* readBack, void* bytes) {
    const Buffer* readbackBuffer = &readBack->readbackBuffer;
    // A fence only tells the CPU that the copy has finished. This barrier makes the bytes visible to the CPU.
    const VkBufferMemoryBarrier2 copiedThenReadByCpu = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .srcAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_HOST_BIT,
        .dstAccessMask = VK_ACCESS_2_HOST_READ_BIT,
        .buffer = readbackBuffer->handle,
        .size = VK_WHOLE_SIZE,
    };
    recordBufferBarrier(readBack->commands.buffer, &copiedThenReadByCpu);
    endRunOnce(gpu, readBack->commands);
    readMemory(gpu, &readbackBuffer->memory, (ByteRange){.size = readbackBuffer->size}, bytes);
    destroyBuffer(gpu, readbackBuffer);
}
// [end read-back]

// [begin download]
void downloadBuffer(const Gpu* gpu, const Buffer* buffer, BufferUse lastWrite, void* bytes) {
    const ReadBack readBack = beginReadBack(gpu, buffer->size);
    // The copy must not read the buffer until it has been written.
    const VkBufferMemoryBarrier2 writtenThenCopied = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
        .srcStageMask = lastWrite.stages,
        .srcAccessMask = lastWrite.access,
        .dstStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .dstAccessMask = VK_ACCESS_2_TRANSFER_READ_BIT,
        .buffer = buffer->handle,
        .size = VK_WHOLE_SIZE,
    };
    recordBufferBarrier(readBack.commands.buffer, &writtenThenCopied);
    const VkBufferCopy region = {.size = buffer->size};
    vkCmdCopyBuffer(readBack.commands.buffer, buffer->handle, readBack.readbackBuffer.handle, 1, &region);
    endReadBack(gpu, &readBack, bytes);
}
// [end download]
