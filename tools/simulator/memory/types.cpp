// The profile's heaps and memory types, each of which stands on one of the driver's.
#include "helpers.hpp"
#include "report.hpp"
#include "resources/objects.hpp"
#include "settings.hpp"

#include <fmt/format.h>

#include <atomic>

namespace steps::simulator {
namespace {

struct Allocation {
    VkMemoryType type{};
    VkDeviceSize size = 0;
};

/// A device has one, under the number 0.
struct HeapUse {
    std::array<std::atomic<VkDeviceSize>, VK_MAX_MEMORY_HEAPS> bytes{};
};

const Dispatch& belowTypes(const void* handle) {
    return stackOf(handle).below(Stage::memoryTypes);
}

/// Whatever the CPU may map is really coherent: coherence.cpp takes that away again.
std::uint32_t realTypeOf(VkPhysicalDevice gpu, const MemoryType& type) {
    VkPhysicalDeviceMemoryProperties real{};
    belowTypes(gpu).vkGetPhysicalDeviceMemoryProperties(gpu, &real);
    const VkMemoryPropertyFlags needed = (type.type.propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0
                                             ? VK_MEMORY_PROPERTY_HOST_COHERENT_BIT
                                             : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
    std::uint32_t index = 0;
    while ((real.memoryTypes[index].propertyFlags & needed) == 0) {
        ++index; // Every GPU has both kinds.
    }
    return index;
}

VKAPI_ATTR void VKAPI_CALL getMemory(VkPhysicalDevice, VkPhysicalDeviceMemoryProperties* out) {
    *out = {};
    for (const MemoryType& type : profile().memory.types) {
        out->memoryTypes[out->memoryTypeCount++] = type.type;
    }
    for (const VkMemoryHeap& heap : profile().memory.heaps) {
        out->memoryHeaps[out->memoryHeapCount++] = heap;
    }
}

VKAPI_ATTR void VKAPI_CALL getMemory2(VkPhysicalDevice gpu, VkPhysicalDeviceMemoryProperties2* out) {
    getMemory(gpu, &out->memoryProperties);
    auto* budget = findInChain<VkPhysicalDeviceMemoryBudgetPropertiesEXT>(
        out->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT);
    for (std::size_t heap = 0; budget != nullptr && heap < VK_MAX_MEMORY_HEAPS; ++heap) {
        budget->heapBudget[heap] = out->memoryProperties.memoryHeaps[heap].size;
        budget->heapUsage[heap] = 0;
    }
}

ResourceKind kindOf(const VkImageCreateInfo& image) {
    if (image.tiling == VK_IMAGE_TILING_LINEAR) {
        return ResourceKind::linearImage;
    }
    if ((image.usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT) != 0) {
        return ResourceKind::transientImage;
    }
    return aspectsOf(image.format) == VK_IMAGE_ASPECT_COLOR_BIT ? ResourceKind::colorImage
                                                                : ResourceKind::depthImage;
}

VkImageCreateInfo infoOf(VkDevice device, VkImage image) {
    return objectOf<ImageObject>(device, image).value_or(ImageObject{}).info;
}

/// Those of the profile's types that suit, and that stand on one of the driver's `bits`.
template <typename Suits>
std::uint32_t translateBits(VkDevice device, std::uint32_t bits, const Suits& suits) {
    const std::vector<MemoryType>& types = profile().memory.types;
    std::uint32_t allowed = 0;
    for (std::size_t index = 0; index < types.size(); ++index) {
        if (suits(types[index]) && (bits & (1U << realTypeOf(deviceOf(device).gpu, types[index]))) != 0) {
            allowed |= 1U << index;
        }
    }
    return types.empty() ? bits : allowed;
}

void translate(VkDevice device, ResourceKind kind, VkMemoryRequirements& requirements) {
    const MemoryProfile& memory = profile().memory;
    requirements.memoryTypeBits =
        translateBits(device, requirements.memoryTypeBits,
                      [&](const MemoryType& type) { return type.holds.contains(kind); });
    if (requirements.memoryTypeBits == 0) {
        reportUnchecked(
            "The real GPU can put a resource in none of this profile's memory types. A graphics card "
            "keeps images out of mappable memory, so try a software driver.");
    }
    if (kind == ResourceKind::buffer) {
        const VkPhysicalDeviceLimits limits = limitsOf(deviceOf(device).gpu);
        requirements.alignment =
            std::max({requirements.alignment, limits.minUniformBufferOffsetAlignment,
                      limits.minStorageBufferOffsetAlignment, limits.minTexelBufferOffsetAlignment});
    }
    requirements.alignment = std::max(requirements.alignment, memory.alignment);
    requirements.size = (requirements.size + memory.alignment - 1) & ~(memory.alignment - 1);
}

void translate(VkDevice device, const VkImageCreateInfo& image, VkMemoryRequirements& requirements) {
    translate(device, kindOf(image), requirements);
    if (!isCopiedByHost(image) || !profile().gpu.denies("identicalMemoryTypeRequirements")) {
        return;
    }
    // The CPU has to reach such an image. Every image must still have a type that is device-local.
    const auto typesThatAre = [&](VkMemoryPropertyFlags flags) {
        return requirements.memoryTypeBits & translateBits(device, ~0U, [&](const MemoryType& type) {
                   return (type.type.propertyFlags & flags) == flags;
               });
    };
    if (typesThatAre(VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT) != 0) {
        requirements.memoryTypeBits = typesThatAre(VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT);
    }
}

VKAPI_ATTR void VKAPI_CALL getForBuffer(VkDevice device, VkBuffer buffer, VkMemoryRequirements* out) {
    belowTypes(device).vkGetBufferMemoryRequirements(device, buffer, out);
    translate(device, ResourceKind::buffer, *out);
}

VKAPI_ATTR void VKAPI_CALL getForImage(VkDevice device, VkImage image, VkMemoryRequirements* out) {
    belowTypes(device).vkGetImageMemoryRequirements(device, image, out);
    translate(device, infoOf(device, image), *out);
}

template <auto Get, typename Info>
VKAPI_ATTR void VKAPI_CALL getRequirements2(VkDevice device, const Info* info, VkMemoryRequirements2* out) {
    (belowTypes(device).*Get)(device, info, out);
    if constexpr (std::is_same_v<Info, VkImageMemoryRequirementsInfo2>) {
        translate(device, infoOf(device, info->image), out->memoryRequirements);
    } else if constexpr (std::is_same_v<Info, VkDeviceImageMemoryRequirements>) {
        translate(device, *info->pCreateInfo, out->memoryRequirements);
    } else {
        translate(device, ResourceKind::buffer, out->memoryRequirements);
    }
}

/// The type of such memory is chosen for a buffer, often from this answer alone.
VKAPI_ATTR VkResult VKAPI_CALL getForHostPointer(VkDevice device, VkExternalMemoryHandleTypeFlagBits kind,
                                                 const void* pointer, VkMemoryHostPointerPropertiesEXT* out) {
    const VkResult result =
        belowTypes(device).vkGetMemoryHostPointerPropertiesEXT(device, kind, pointer, out);
    out->memoryTypeBits = translateBits(device, out->memoryTypeBits, [](const MemoryType& type) {
        return (type.type.propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0 &&
               type.holds.contains(ResourceKind::buffer);
    });
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL getForFd(VkDevice device, VkExternalMemoryHandleTypeFlagBits kind, int file,
                                        VkMemoryFdPropertiesKHR* out) {
    const VkResult result = belowTypes(device).vkGetMemoryFdPropertiesKHR(device, kind, file, out);
    out->memoryTypeBits = translateBits(device, out->memoryTypeBits, [](const MemoryType& type) {
        return (type.type.propertyFlags & VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT) == 0;
    });
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL createWithHeaps(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                               const VkAllocationCallbacks* allocator, VkDevice* handle) {
    const VkResult result = belowTypes(gpu).vkCreateDevice(gpu, info, allocator, handle);
    if (result == VK_SUCCESS) {
        Registry<HeapUse>::get().add(&deviceOf(*handle), 0, std::make_unique<HeapUse>());
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL allocateFromHeap(VkDevice device, const VkMemoryAllocateInfo* info,
                                                const VkAllocationCallbacks* allocator,
                                                VkDeviceMemory* memory) {
    if (info->memoryTypeIndex >= profile().memory.types.size()) {
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    const MemoryType& type = profile().memory.types[info->memoryTypeIndex];
    const VkDeviceSize room = profile().memory.heaps[type.type.heapIndex].size;
    std::atomic<VkDeviceSize>& used = recall<HeapUse>(&deviceOf(device), 0)->bytes.at(type.type.heapIndex);
    VkMemoryAllocateInfo real = *info;
    real.memoryTypeIndex = realTypeOf(deviceOf(device).gpu, type);

    VkResult result = VK_ERROR_OUT_OF_DEVICE_MEMORY;
    const VkDeviceSize before = used.fetch_add(info->allocationSize);
    if (before + info->allocationSize <= room && info->allocationSize <= room) {
        result = belowTypes(device).vkAllocateMemory(device, &real, allocator, memory);
    } else {
        reportHint("heap", fmt::format("Memory heap {}, of {} MiB, had no room for {} more bytes.",
                                       type.type.heapIndex, room >> 20, info->allocationSize));
    }
    if (result == VK_SUCCESS) {
        remember(&deviceOf(device), *memory, Allocation{.type = type.type, .size = info->allocationSize});
    } else {
        used -= info->allocationSize;
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL freeToHeap(VkDevice device, VkDeviceMemory memory,
                                      const VkAllocationCallbacks* allocator) {
    if (const auto allocation = forget<Allocation>(&deviceOf(device), memory)) {
        recall<HeapUse>(&deviceOf(device), 0)->bytes.at(allocation->type.heapIndex) -= allocation->size;
    }
    belowTypes(device).vkFreeMemory(device, memory, allocator);
}

bool isMappable(VkDevice device, VkDeviceMemory memory) {
    const Allocation* allocation = recall<Allocation>(&deviceOf(device), memory);
    return allocation != nullptr &&
           (allocation->type.propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0;
}

VKAPI_ATTR VkResult VKAPI_CALL mapIfVisible(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset,
                                            VkDeviceSize size, VkMemoryMapFlags flags, void** bytes) {
    return isMappable(device, memory)
               ? belowTypes(device).vkMapMemory(device, memory, offset, size, flags, bytes)
               : VK_ERROR_MEMORY_MAP_FAILED;
}

#ifdef VK_KHR_map_memory2
VKAPI_ATTR VkResult VKAPI_CALL mapIfVisible2(VkDevice device, const VkMemoryMapInfoKHR* info, void** bytes) {
    return isMappable(device, info->memory) ? belowTypes(device).vkMapMemory2KHR(device, info, bytes)
                                            : VK_ERROR_MEMORY_MAP_FAILED;
}
#endif

/// As on a GPU whose transient attachments never leave the chip.
VKAPI_ATTR void VKAPI_CALL getCommitment(VkDevice, VkDeviceMemory, VkDeviceSize* bytes) {
    *bytes = 0;
}

} // namespace

Hooks memoryTypeHooks() {
    const Hooks requirements{
        STEPS_HOOK(vkGetBufferMemoryRequirements, getForBuffer),
        STEPS_HOOK(vkGetImageMemoryRequirements, getForImage),
        STEPS_HOOK(vkGetBufferMemoryRequirements2,
                   getRequirements2<&Dispatch::vkGetBufferMemoryRequirements2>),
        STEPS_HOOK(vkGetImageMemoryRequirements2, getRequirements2<&Dispatch::vkGetImageMemoryRequirements2>),
        STEPS_HOOK(vkGetDeviceBufferMemoryRequirements,
                   getRequirements2<&Dispatch::vkGetDeviceBufferMemoryRequirements>),
        STEPS_HOOK(vkGetDeviceImageMemoryRequirements,
                   getRequirements2<&Dispatch::vkGetDeviceImageMemoryRequirements>),
        STEPS_HOOK(vkGetGeneratedCommandsMemoryRequirementsNV,
                   getRequirements2<&Dispatch::vkGetGeneratedCommandsMemoryRequirementsNV>),
#ifdef VK_EXT_device_generated_commands
        STEPS_HOOK(vkGetGeneratedCommandsMemoryRequirementsEXT,
                   getRequirements2<&Dispatch::vkGetGeneratedCommandsMemoryRequirementsEXT>),
#endif
        STEPS_HOOK(vkGetMemoryHostPointerPropertiesEXT, getForHostPointer),
        STEPS_HOOK(vkGetMemoryFdPropertiesKHR, getForFd),
    };
    if (profile().memory.types.empty()) {
        return profile().gpu.limits.empty() ? Hooks{} : requirements;
    }
    return joined(requirements, {
                                    STEPS_HOOK(vkGetPhysicalDeviceMemoryProperties, getMemory),
                                    STEPS_HOOK(vkGetPhysicalDeviceMemoryProperties2, getMemory2),
                                    STEPS_HOOK(vkCreateDevice, createWithHeaps),
                                    STEPS_HOOK(vkAllocateMemory, allocateFromHeap),
                                    STEPS_HOOK(vkFreeMemory, freeToHeap),
                                    STEPS_HOOK(vkMapMemory, mapIfVisible),
#ifdef VK_KHR_map_memory2
                                    STEPS_HOOK(vkMapMemory2KHR, mapIfVisible2),
#endif
                                    STEPS_HOOK(vkGetDeviceMemoryCommitment, getCommitment),
                                });
}

} // namespace steps::simulator
