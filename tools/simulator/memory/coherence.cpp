// Memory types without HOST_COHERENT. Each allocation of one is mapped through a Cache.
#include "memory/coherence.hpp"

#include "helpers.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

struct CachedMemory {
    std::unique_ptr<Cache> cache;
    std::size_t mappedEnd = 0;
};

const Dispatch& belowCoherence(const void* handle) {
    return stackOf(handle).below(Stage::coherence);
}

bool isIncoherent(const MemoryType& type) {
    constexpr VkMemoryPropertyFlags visible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
    return (type.type.propertyFlags & (visible | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)) == visible;
}

VKAPI_ATTR VkResult VKAPI_CALL allocateCached(VkDevice device, const VkMemoryAllocateInfo* info,
                                              const VkAllocationCallbacks* allocator,
                                              VkDeviceMemory* memory) {
    const Dispatch& vk = belowCoherence(device);
    const VkResult result = vk.vkAllocateMemory(device, info, allocator, memory);
    if (result != VK_SUCCESS || !isIncoherent(profile().memory.types[info->memoryTypeIndex])) {
        return result;
    }
    try {
        void* bytes = nullptr;
        if (vk.vkMapMemory(device, *memory, 0, VK_WHOLE_SIZE, 0, &bytes) != VK_SUCCESS) {
            throw std::bad_alloc{};
        }
        const std::span real{static_cast<std::byte*>(bytes), static_cast<std::size_t>(info->allocationSize)};
        remember(
            &deviceOf(device), *memory,
            CachedMemory{std::make_unique<Cache>(real, limitsOf(deviceOf(device).gpu).nonCoherentAtomSize)});
        return VK_SUCCESS;
    } catch (const std::bad_alloc&) {
        vk.vkFreeMemory(device, *memory, allocator);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
}

VKAPI_ATTR VkResult VKAPI_CALL mapCache(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset,
                                        VkDeviceSize size, VkMemoryMapFlags flags, void** bytes) {
    CachedMemory* cached = recall<CachedMemory>(&deviceOf(device), memory);
    if (cached == nullptr) {
        return belowCoherence(device).vkMapMemory(device, memory, offset, size, flags, bytes);
    }
    cached->mappedEnd = size == VK_WHOLE_SIZE ? cached->cache->size() : offset + size;
    *bytes = cached->cache->bytes() + offset;
    return VK_SUCCESS;
}

/// Unmapping flushes nothing.
VKAPI_ATTR void VKAPI_CALL unmapCache(VkDevice device, VkDeviceMemory memory) {
    if (cacheOf(deviceOf(device), memory) == nullptr) {
        belowCoherence(device).vkUnmapMemory(device, memory);
    }
}

#ifdef VK_KHR_map_memory2
VKAPI_ATTR VkResult VKAPI_CALL mapCache2(VkDevice device, const VkMemoryMapInfoKHR* info, void** bytes) {
    return mapCache(device, info->memory, info->offset, info->size, 0, bytes);
}

VKAPI_ATTR VkResult VKAPI_CALL unmapCache2(VkDevice device, const VkMemoryUnmapInfoKHR* info) {
    unmapCache(device, info->memory);
    return VK_SUCCESS;
}
#endif

/// The other types are really coherent, so the driver need not hear of this.
template <void (Cache::*Transfer)(std::size_t, std::size_t)>
VKAPI_ATTR VkResult VKAPI_CALL transferRanges(VkDevice device, std::uint32_t count,
                                              const VkMappedMemoryRange* ranges) {
    for (const VkMappedMemoryRange& range : std::span{ranges, count}) {
        if (const CachedMemory* cached = recall<CachedMemory>(&deviceOf(device), range.memory)) {
            (*cached->cache.*Transfer)(range.offset, range.size == VK_WHOLE_SIZE ? cached->mappedEnd
                                                                                 : range.offset + range.size);
        }
    }
    return VK_SUCCESS;
}

template <auto Wait, typename Handle, typename... Rest>
VKAPI_ATTR VkResult VKAPI_CALL waitThenNotice(Handle handle, Rest... rest) {
    const VkResult result = (belowCoherence(handle).*Wait)(handle, rest...);
    if (result == VK_SUCCESS || result == VK_EVENT_SET) {
        Registry<CachedMemory>::get().removeIf(&deviceOf(handle), [](const CachedMemory& cached) {
            cached.cache->noticeGpuWrites();
            return false;
        });
    }
    return result;
}

} // namespace

bool hasIncoherentMemory() {
    return std::ranges::any_of(profile().memory.types, isIncoherent);
}

Cache* cacheOf(const Device& device, VkDeviceMemory memory) {
    const CachedMemory* cached = recall<CachedMemory>(&device, memory);
    return cached != nullptr ? cached->cache.get() : nullptr;
}

Hooks coherenceHooks() {
    if (!hasIncoherentMemory()) {
        return {};
    }
    return {
        STEPS_HOOK(vkAllocateMemory, allocateCached),
        STEPS_FORGET_ON(vkFreeMemory, Stage::coherence, CachedMemory),
        STEPS_HOOK(vkMapMemory, mapCache),
        STEPS_HOOK(vkUnmapMemory, unmapCache),
#ifdef VK_KHR_map_memory2
        STEPS_HOOK(vkMapMemory2KHR, mapCache2),
        STEPS_HOOK(vkUnmapMemory2KHR, unmapCache2),
#endif
        STEPS_HOOK(vkFlushMappedMemoryRanges, transferRanges<&Cache::flush>),
        STEPS_HOOK(vkInvalidateMappedMemoryRanges, transferRanges<&Cache::invalidate>),
        STEPS_HOOK(vkWaitForFences, waitThenNotice<&Dispatch::vkWaitForFences>),
        STEPS_HOOK(vkGetFenceStatus, waitThenNotice<&Dispatch::vkGetFenceStatus>),
        STEPS_HOOK(vkWaitSemaphores, waitThenNotice<&Dispatch::vkWaitSemaphores>),
        STEPS_HOOK(vkGetSemaphoreCounterValue, waitThenNotice<&Dispatch::vkGetSemaphoreCounterValue>),
        STEPS_HOOK(vkGetEventStatus, waitThenNotice<&Dispatch::vkGetEventStatus>),
        STEPS_HOOK(vkQueueWaitIdle, waitThenNotice<&Dispatch::vkQueueWaitIdle>),
        STEPS_HOOK(vkDeviceWaitIdle, waitThenNotice<&Dispatch::vkDeviceWaitIdle>),
    };
}

} // namespace steps::simulator
