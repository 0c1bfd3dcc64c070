#include "resources.hpp"

#include <stdexcept>

namespace steps::test {

VkBuffer unboundBuffer(Rig& rig, VkDeviceSize size, std::span<const std::uint32_t> sharedBy) {
    const VkBufferCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                 VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                 VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
        .sharingMode = sharedBy.empty() ? VK_SHARING_MODE_EXCLUSIVE : VK_SHARING_MODE_CONCURRENT,
        .queueFamilyIndexCount = static_cast<std::uint32_t>(sharedBy.size()),
        .pQueueFamilyIndices = sharedBy.data(),
    };
    VkBuffer made{};
    must(vkCreateBuffer(rig.device, &info, nullptr, &made));
    rig.atEnd([&rig, made] { vkDestroyBuffer(rig.device, made, nullptr); });
    return made;
}

VkImage unboundImage(Rig& rig, VkFormat format, VkImageUsageFlags usage) {
    const VkImageCreateInfo info{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                 .imageType = VK_IMAGE_TYPE_2D,
                                 .format = format,
                                 .extent = {4, 4, 1},
                                 .mipLevels = 1,
                                 .arrayLayers = 1,
                                 .samples = VK_SAMPLE_COUNT_1_BIT,
                                 .usage = usage};
    VkImage made{};
    must(vkCreateImage(rig.device, &info, nullptr, &made));
    rig.atEnd([&rig, made] { vkDestroyImage(rig.device, made, nullptr); });
    return made;
}

VkDeviceMemory allocateWith(Rig& rig, const VkMemoryRequirements& requirements, VkMemoryPropertyFlags flags) {
    VkPhysicalDeviceMemoryProperties memory{};
    vkGetPhysicalDeviceMemoryProperties(rig.gpu, &memory);
    for (std::uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
        if ((requirements.memoryTypeBits & (1U << type)) != 0 &&
            (memory.memoryTypes[type].propertyFlags & flags) == flags) {
            return rig.memory({.size = requirements.size, .memoryTypeBits = 1U << type});
        }
    }
    throw std::runtime_error{"no memory type suits"};
}

Mapped mappedBuffer(Rig& rig, std::size_t words, VkMemoryPropertyFlags flags,
                    std::span<const std::uint32_t> sharedBy) {
    Mapped mapped{.buffer = unboundBuffer(rig, 4 * words, sharedBy)};
    mapped.memory = allocateWith(rig, requirementsOf(rig, mapped.buffer), flags);
    must(vkBindBufferMemory(rig.device, mapped.buffer, mapped.memory, 0));
    void* bytes = nullptr;
    must(vkMapMemory(rig.device, mapped.memory, 0, VK_WHOLE_SIZE, 0, &bytes));
    mapped.words = {static_cast<std::uint32_t*>(bytes), words};
    return mapped;
}

VkSemaphore timeline(Rig& rig) {
    const VkSemaphoreTypeCreateInfo type{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                         .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
    const VkSemaphoreCreateInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, .pNext = &type};
    VkSemaphore made{};
    must(vkCreateSemaphore(rig.device, &info, nullptr, &made));
    rig.atEnd([&rig, made] { vkDestroySemaphore(rig.device, made, nullptr); });
    return made;
}

VkMemoryRequirements requirementsOf(const Rig& rig, VkBuffer buffer) {
    VkMemoryRequirements requirements{};
    vkGetBufferMemoryRequirements(rig.device, buffer, &requirements);
    return requirements;
}

VkMemoryRequirements requirementsOf(const Rig& rig, VkImage image) {
    VkMemoryRequirements requirements{};
    vkGetImageMemoryRequirements(rig.device, image, &requirements);
    return requirements;
}

VkPhysicalDeviceLimits limitsOf(const Rig& rig) {
    VkPhysicalDeviceProperties properties{};
    vkGetPhysicalDeviceProperties(rig.gpu, &properties);
    return properties.limits;
}

VkSurfaceCapabilitiesKHR capabilitiesOf(const Rig& rig) {
    VkSurfaceCapabilitiesKHR capabilities{};
    must(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(rig.gpu, rig.surface, &capabilities));
    return capabilities;
}

void flushWords(const Rig& rig, const Mapped& mapped, std::size_t first, std::size_t count) {
    const VkMappedMemoryRange range{.sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
                                    .memory = mapped.memory,
                                    .offset = 4 * first,
                                    .size = 4 * count};
    must(vkFlushMappedMemoryRanges(rig.device, 1, &range));
}

void invalidateAll(const Rig& rig, const Mapped& mapped) {
    const VkMappedMemoryRange range{
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, .memory = mapped.memory, .size = VK_WHOLE_SIZE};
    must(vkInvalidateMappedMemoryRanges(rig.device, 1, &range));
}

void fillWords(VkCommandBuffer commands, const Mapped& to, std::size_t first, std::size_t count,
               std::uint32_t value) {
    fullBarrier(commands);
    vkCmdFillBuffer(commands, to.buffer, 4 * first, 4 * count, value);
}

void copyWords(VkCommandBuffer commands, const Mapped& from, const Mapped& to, std::size_t first,
               std::size_t count) {
    fullBarrier(commands);
    const VkBufferCopy region{.srcOffset = 4 * first, .dstOffset = 4 * first, .size = 4 * count};
    vkCmdCopyBuffer(commands, from.buffer, to.buffer, 1, &region);
}

} // namespace steps::test
