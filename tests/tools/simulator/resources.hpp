// Buffers, images and timelines on a Rig, which destroys them.
#pragma once

#include "rig.hpp"

#include <span>

namespace steps::test {

constexpr VkMemoryPropertyFlags mappable = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
constexpr VkMemoryPropertyFlags coherent = mappable | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;

struct Mapped {
    VkBuffer buffer{};
    VkDeviceMemory memory{};
    std::span<std::uint32_t> words;
};

VkBuffer unboundBuffer(Rig& rig, VkDeviceSize size, std::span<const std::uint32_t> sharedBy = {});
/// 4x4 pixels.
VkImage unboundImage(Rig& rig, VkFormat format, VkImageUsageFlags usage);
/// Of the first type that is allowed and has the flags.
VkDeviceMemory allocateWith(Rig& rig, const VkMemoryRequirements& requirements, VkMemoryPropertyFlags flags);
Mapped mappedBuffer(Rig& rig, std::size_t words, VkMemoryPropertyFlags flags,
                    std::span<const std::uint32_t> sharedBy = {});
VkSemaphore timeline(Rig& rig);

VkMemoryRequirements requirementsOf(const Rig& rig, VkBuffer buffer);
VkMemoryRequirements requirementsOf(const Rig& rig, VkImage image);
VkPhysicalDeviceLimits limitsOf(const Rig& rig);
VkSurfaceCapabilitiesKHR capabilitiesOf(const Rig& rig);

void flushWords(const Rig& rig, const Mapped& mapped, std::size_t first, std::size_t count);
void invalidateAll(const Rig& rig, const Mapped& mapped);

/// Each of these records a full barrier first.
void fillWords(VkCommandBuffer commands, const Mapped& to, std::size_t first, std::size_t count,
               std::uint32_t value);
void copyWords(VkCommandBuffer commands, const Mapped& from, const Mapped& to, std::size_t first,
               std::size_t count);

} // namespace steps::test
