#include "33_allocators/budget.hpp"
#include "33_allocators/resource_factory.hpp"
#include "common/error.hpp"

#ifdef STEPS_HAS_VMA

#include <vk_mem_alloc.h>

namespace steps {
namespace {

using SharedVma = std::shared_ptr<VmaAllocator_T>;

void requireSuccess(VkResult result) {
    if (result != VK_SUCCESS) {
        throw Error{"VMA failed with " + vk::to_string(vk::Result{result}) + ". Try fewer --resources."};
    }
}

// [begin create]
SharedVma createVma(const Gpu& gpu, vk::DeviceSize blockSize) {
    // From these two, VMA fetches the other functions that it needs.
    const VmaVulkanFunctions functions{
        .vkGetInstanceProcAddr = gpu.instance.handle.getDispatcher()->vkGetInstanceProcAddr,
        .vkGetDeviceProcAddr = gpu.device.getDispatcher()->vkGetDeviceProcAddr,
    };
    const VmaAllocatorCreateInfo info{
        .flags = hasBudgets(gpu) ? VmaAllocatorCreateFlags{VMA_ALLOCATOR_CREATE_EXT_MEMORY_BUDGET_BIT} : 0,
        .physicalDevice = *gpu.physicalDevice,
        .device = *gpu.device,
        .preferredLargeHeapBlockSize = blockSize,
        .pVulkanFunctions = &functions,
        .instance = *gpu.instance.handle,
        .vulkanApiVersion = VK_API_VERSION_1_3,
    };
    VmaAllocator vma = nullptr;
    requireSuccess(vmaCreateAllocator(&info, &vma));
    return {vma, vmaDestroyAllocator};
}
// [end create]

/// VMA works the memory type out from the resource's usage.
constexpr VmaAllocationCreateInfo anywhereThatSuits{
    .flags = VMA_ALLOCATION_CREATE_WITHIN_BUDGET_BIT,
    .usage = VMA_MEMORY_USAGE_AUTO_PREFER_DEVICE,
};

AllocatedResource withPlace(AllocatedResource stored, VmaAllocator vma, VmaAllocation allocation) {
    VmaAllocationInfo2 place{};
    vmaGetAllocationInfo2(vma, allocation, &place);
    stored.block = place.allocationInfo.deviceMemory;
    stored.blockSize = place.blockSize;
    stored.range = {.offset = place.allocationInfo.offset, .size = place.allocationInfo.size};
    return stored;
}

// [begin buffer]
AllocatedResource createVmaBuffer(const SharedVma& vma, const VkBufferCreateInfo& info) {
    VkBuffer buffer = VK_NULL_HANDLE;
    VmaAllocation allocation = nullptr;
    requireSuccess(vmaCreateBuffer(vma.get(), &info, &anywhereThatSuits, &buffer, &allocation, nullptr));
    const auto destroy = [vma, buffer](VmaAllocation owned) { vmaDestroyBuffer(vma.get(), buffer, owned); };
    return withPlace({.owner = {allocation, destroy}, .buffer = buffer}, vma.get(), allocation);
}
// [end buffer]

AllocatedResource createVmaImage(const SharedVma& vma, const VkImageCreateInfo& info) {
    VkImage image = VK_NULL_HANDLE;
    VmaAllocation allocation = nullptr;
    requireSuccess(vmaCreateImage(vma.get(), &info, &anywhereThatSuits, &image, &allocation, nullptr));
    const auto destroy = [vma, image](VmaAllocation owned) { vmaDestroyImage(vma.get(), image, owned); };
    return withPlace({.owner = {allocation, destroy}, .image = image}, vma.get(), allocation);
}

} // namespace

ResourceFactory makeVmaFactory(const Gpu& gpu, vk::DeviceSize blockSize) {
    const SharedVma vma = createVma(gpu, blockSize);
    return {.createBuffer = [vma](const vk::BufferCreateInfo& info) { return createVmaBuffer(vma, info); },
            .createImage = [vma](const vk::ImageCreateInfo& info) { return createVmaImage(vma, info); }};
}

} // namespace steps

#else

namespace steps {

ResourceFactory makeVmaFactory(const Gpu& /*gpu*/, vk::DeviceSize /*blockSize*/) {
    throw Unsupported{"this build lacks VMA. Install version 3.1 or later (libvulkan-memory-allocator-dev on "
                      "Debian 13, or the Vulkan SDK), and configure again."};
}

} // namespace steps

#endif
