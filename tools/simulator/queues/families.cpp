// The profile's queue families. The driver gets one queue, and never hears of the others.
#include "queues/families.hpp"

#include "gpu/decoy.hpp"
#include "helpers.hpp"
#include "queues/scheduler.hpp"
#include "resources/objects.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

const Dispatch& belowFamilies(const void* handle) {
    return stackOf(handle).below(Stage::families);
}

std::vector<VkQueueFamilyProperties> realFamilies(VkPhysicalDevice gpu) {
    return listOf<VkQueueFamilyProperties>(belowFamilies(gpu).vkGetPhysicalDeviceQueueFamilyProperties, gpu);
}

std::vector<VkQueueFamilyProperties> familiesOf(VkPhysicalDevice gpu) {
    std::vector<VkQueueFamilyProperties> families;
    for (const Family& family : profileOf(gpu).families) {
        families.push_back(realFamilies(gpu).at(realFamily(gpu)));
        families.back().queueFlags = family.flags;
        families.back().queueCount = family.queues;
        families.back().timestampValidBits =
            std::min(families.back().timestampValidBits, family.timestampBits);
        families.back().minImageTransferGranularity = family.granularity;
    }
    return families;
}

VKAPI_ATTR void VKAPI_CALL getFamilies(VkPhysicalDevice gpu, std::uint32_t* count,
                                       VkQueueFamilyProperties* out) {
    enumerate(familiesOf(gpu), count, out);
}

VKAPI_ATTR void VKAPI_CALL getFamilies2(VkPhysicalDevice gpu, std::uint32_t* count,
                                        VkQueueFamilyProperties2* out) {
    enumerate(familiesOf(gpu), count, out, &VkQueueFamilyProperties2::queueFamilyProperties);
    for (std::uint32_t index = 0; out != nullptr && index < *count; ++index) {
        if (auto* priorities = findInChain<VkQueueFamilyGlobalPriorityPropertiesKHR>(
                out[index].pNext, VK_STRUCTURE_TYPE_QUEUE_FAMILY_GLOBAL_PRIORITY_PROPERTIES_KHR)) {
            priorities->priorityCount = 1;
            priorities->priorities[0] = VK_QUEUE_GLOBAL_PRIORITY_MEDIUM_KHR;
        }
#ifdef VK_KHR_maintenance9
        if (auto* transfers = findInChain<VkQueueFamilyOwnershipTransferPropertiesKHR>(
                out[index].pNext, VK_STRUCTURE_TYPE_QUEUE_FAMILY_OWNERSHIP_TRANSFER_PROPERTIES_KHR)) {
            transfers->optimalImageTransferToQueueFamilies = 0;
        }
#endif
    }
}

VKAPI_ATTR VkResult VKAPI_CALL createWithOneQueue(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info,
                                                  const VkAllocationCallbacks* allocator, VkDevice* handle) {
    const std::span asked{info->pQueueCreateInfos, info->queueCreateInfoCount};
    const std::vector<Family>& families = profileOf(gpu).families;
    for (const VkDeviceQueueCreateInfo& queues : asked) {
        if (queues.queueFamilyIndex >= families.size() ||
            queues.queueCount > families[queues.queueFamilyIndex].queues) {
            return VK_ERROR_INITIALIZATION_FAILED;
        }
    }
    const float priority = 1;
    const VkDeviceQueueCreateInfo one{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                      .queueFamilyIndex = realFamily(gpu),
                                      .queueCount = 1,
                                      .pQueuePriorities = &priority};
    VkDeviceCreateInfo real = *info;
    real.queueCreateInfoCount = 1;
    real.pQueueCreateInfos = &one;
    if (const VkResult result = belowFamilies(gpu).vkCreateDevice(gpu, &real, allocator, handle);
        result != VK_SUCCESS) {
        return result;
    }

    Device& device = deviceOf(*handle);
    Scheduler& scheduler = Registry<Scheduler>::get().add(
        &device, 0, std::make_unique<Scheduler>(device, device.queues.front().handle, profile().lateWork));
    device.queues.clear();
    for (const VkDeviceQueueCreateInfo& queues : asked) {
        for (std::uint32_t index = 0; index < queues.queueCount; ++index) {
            device.queues.push_back(
                {.handle = scheduler.addQueue(queues.queueFamilyIndex), .family = queues.queueFamilyIndex});
        }
    }
    device.displayQueue = scheduler.addQueue(0);
    return VK_SUCCESS;
}

VKAPI_ATTR void VKAPI_CALL getQueue(VkDevice device, std::uint32_t family, std::uint32_t index,
                                    VkQueue* out) {
    *out = VK_NULL_HANDLE;
    for (const Queue& queue : deviceOf(device).queues) {
        if (queue.family == family && index-- == 0) {
            *out = queue.handle;
        }
    }
}

VKAPI_ATTR void VKAPI_CALL getQueue2(VkDevice device, const VkDeviceQueueInfo2* info, VkQueue* out) {
    getQueue(device, info->queueFamilyIndex, info->queueIndex, out);
}

template <auto Create, typename Info, typename Handle>
VKAPI_ATTR VkResult VKAPI_CALL createForRealFamily(VkDevice device, const Info* info,
                                                   const VkAllocationCallbacks* allocator, Handle* handle) {
    Info real = *info;
    if constexpr (std::is_same_v<Info, VkCommandPoolCreateInfo>) {
        real.queueFamilyIndex = realFamily(deviceOf(device).gpu);
    } else {
        real.sharingMode = VK_SHARING_MODE_EXCLUSIVE;
    }
    return (belowFamilies(device).*Create)(device, &real, allocator, handle);
}

/// Both halves of a transfer name its change of layout, which happens once: here, at the release.
template <typename Barrier>
std::vector<Barrier> withoutTransfers(VkCommandBuffer commands, const Barrier* given, std::uint32_t count) {
    std::vector<Barrier> barriers(given, given + count);
    for (Barrier& barrier : barriers) {
        const std::uint32_t from = barrier.srcQueueFamilyIndex;
        const std::uint32_t to = barrier.dstQueueFamilyIndex;
        if constexpr (requires { barrier.oldLayout; }) {
            if (isTransfer(from, to) &&
                objectOf<CommandsObject>(commands, commands).value_or(CommandsObject{}).family == to) {
                barrier.oldLayout = barrier.newLayout;
            }
        }
        barrier.srcQueueFamilyIndex = barrier.dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED;
    }
    return barriers;
}

VKAPI_ATTR void VKAPI_CALL barrierOnOneFamily(VkCommandBuffer commands, VkPipelineStageFlags from,
                                              VkPipelineStageFlags to, VkDependencyFlags flags,
                                              std::uint32_t memoryCount, const VkMemoryBarrier* memory,
                                              std::uint32_t bufferCount, const VkBufferMemoryBarrier* buffers,
                                              std::uint32_t imageCount, const VkImageMemoryBarrier* images) {
    belowFamilies(commands).vkCmdPipelineBarrier(commands, from, to, flags, memoryCount, memory, bufferCount,
                                                 withoutTransfers(commands, buffers, bufferCount).data(),
                                                 imageCount,
                                                 withoutTransfers(commands, images, imageCount).data());
}

VKAPI_ATTR void VKAPI_CALL barrier2OnOneFamily(VkCommandBuffer commands, const VkDependencyInfo* info) {
    const auto buffers =
        withoutTransfers(commands, info->pBufferMemoryBarriers, info->bufferMemoryBarrierCount);
    const auto images = withoutTransfers(commands, info->pImageMemoryBarriers, info->imageMemoryBarrierCount);
    VkDependencyInfo real = *info;
    real.pBufferMemoryBarriers = buffers.data();
    real.pImageMemoryBarriers = images.data();
    belowFamilies(commands).vkCmdPipelineBarrier2(commands, &real);
}

} // namespace

std::uint32_t realFamily(VkPhysicalDevice gpu) {
    constexpr VkQueueFlags both = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    const std::vector<VkQueueFamilyProperties> families = realFamilies(gpu);
    const auto found =
        std::ranges::find(families, both, [](const auto& family) { return family.queueFlags & both; });
    return found != families.end() ? static_cast<std::uint32_t>(found - families.begin()) : 0;
}

bool presents(VkPhysicalDevice gpu, std::uint32_t family) {
    const std::vector<Family>& families = profileOf(gpu).families;
    return family < families.size() && families[family].presents;
}

bool isTransfer(std::uint32_t from, std::uint32_t to) {
    // The special values, such as "ignored" and "external", are the three highest.
    return from != to && std::max(from, to) < VK_QUEUE_FAMILY_FOREIGN_EXT;
}

Hooks familyHooks() {
    if (!profile().simulatesQueues()) {
        return {};
    }
    return {
        STEPS_HOOK(vkGetPhysicalDeviceQueueFamilyProperties, getFamilies),
        STEPS_HOOK(vkGetPhysicalDeviceQueueFamilyProperties2, getFamilies2),
        STEPS_HOOK(vkCreateDevice, createWithOneQueue),
        STEPS_HOOK(vkGetDeviceQueue, getQueue),
        STEPS_HOOK(vkGetDeviceQueue2, getQueue2),
        STEPS_HOOK(vkCreateCommandPool, createForRealFamily<&Dispatch::vkCreateCommandPool>),
        STEPS_HOOK(vkCreateBuffer, createForRealFamily<&Dispatch::vkCreateBuffer>),
        STEPS_HOOK(vkCreateImage, createForRealFamily<&Dispatch::vkCreateImage>),
        STEPS_HOOK(vkCmdPipelineBarrier, barrierOnOneFamily),
        STEPS_HOOK(vkCmdPipelineBarrier2, barrier2OnOneFamily),
    };
}

} // namespace steps::simulator
