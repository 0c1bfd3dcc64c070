#include "helpers.hpp"

namespace steps::simulator {

VkPhysicalDeviceLimits limitsOf(VkPhysicalDevice gpu) {
    if (const auto known = Registry<VkPhysicalDeviceLimits>::get().copyOf(&instanceOf(gpu), bitsOf(gpu))) {
        return *known;
    }
    VkPhysicalDeviceProperties properties{};
    stackOf(gpu).below(Stage::faults).vkGetPhysicalDeviceProperties(gpu, &properties);
    remember(&instanceOf(gpu), gpu, properties.limits);
    return properties.limits;
}

VkDeviceMemory allocate(const Device& device, const VkMemoryRequirements& requirements,
                        VkMemoryPropertyFlags needed, VkMemoryPropertyFlags liked) {
    VkPhysicalDeviceMemoryProperties properties{};
    device.instance->calls.own().vkGetPhysicalDeviceMemoryProperties(device.gpu, &properties);
    for (const VkMemoryPropertyFlags flags : {needed | liked, needed}) {
        for (std::uint32_t type = 0; type < properties.memoryTypeCount; ++type) {
            if ((requirements.memoryTypeBits & (1U << type)) != 0 &&
                (properties.memoryTypes[type].propertyFlags & flags) == flags) {
                const VkMemoryAllocateInfo info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                                .allocationSize = requirements.size,
                                                .memoryTypeIndex = type};
                VkDeviceMemory memory{};
                check(device.calls.own().vkAllocateMemory(device.handle, &info, nullptr, &memory));
                return memory;
            }
        }
    }
    throw Failure{VK_ERROR_OUT_OF_DEVICE_MEMORY};
}

VkFence createSignaledFence(const Device& device) {
    const VkFenceCreateInfo info{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO,
                                 .flags = VK_FENCE_CREATE_SIGNALED_BIT};
    VkFence fence{};
    check(device.calls.own().vkCreateFence(device.handle, &info, nullptr, &fence));
    return fence;
}

void recordFullBarrier(const Dispatch& vk, VkCommandBuffer commands, VkImage image,
                       const VkImageSubresourceRange& range, VkImageLayout from, VkImageLayout to) {
    const VkImageMemoryBarrier barrier{
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = range,
    };
    constexpr VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    vk.vkCmdPipelineBarrier(commands, all, all, 0, 0, nullptr, 0, nullptr, 1, &barrier);
}

VkResult submit(const Device& device, VkQueue queue, const Submission& submission) {
    const std::vector<VkPipelineStageFlags> stages(submission.waits.size(),
                                                   VK_PIPELINE_STAGE_ALL_COMMANDS_BIT);
    const VkSubmitInfo info{
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .waitSemaphoreCount = static_cast<std::uint32_t>(submission.waits.size()),
        .pWaitSemaphores = submission.waits.data(),
        .pWaitDstStageMask = stages.data(),
        .commandBufferCount = submission.commands != VK_NULL_HANDLE ? 1U : 0U,
        .pCommandBuffers = &submission.commands,
        .signalSemaphoreCount = submission.signal != VK_NULL_HANDLE ? 1U : 0U,
        .pSignalSemaphores = &submission.signal,
    };
    return device.calls.own().vkQueueSubmit(queue, 1, &info, submission.fence);
}

VkResult worseOf(VkResult first, VkResult second) {
    // The order is that of the specification of vkQueuePresentKHR.
    for (const VkResult result :
         {VK_ERROR_DEVICE_LOST, VK_ERROR_SURFACE_LOST_KHR, VK_ERROR_OUT_OF_DATE_KHR}) {
        if (first == result || second == result) {
            return result;
        }
    }
    return first < 0 || second == VK_SUCCESS ? first : second;
}

} // namespace steps::simulator
