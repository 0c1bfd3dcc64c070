// Sends the Scheduler each call that submits work, or that can observe whether work has run.
#include "helpers.hpp"
#include "queues/scheduler.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

const Dispatch& belowScheduler(const void* handle) {
    return stackOf(handle).below(Stage::scheduler);
}

Scheduler& schedulerFor(const void* handle) {
    return *schedulerOf(deviceOf(handle));
}

template <typename Info>
VKAPI_ATTR VkResult VKAPI_CALL schedule(VkQueue queue, std::uint32_t count, const Info* infos,
                                        VkFence fence) {
    std::vector<Batch> batches(std::max(count, 1U));
    for (std::uint32_t index = 0; index < count; ++index) {
        batches[index] = batchOf(infos[index]);
    }
    batches.back().fence = fence;
    return schedulerFor(queue).add(queue, std::move(batches));
}

VKAPI_ATTR VkResult VKAPI_CALL waitForFences(VkDevice device, std::uint32_t count, const VkFence* fences,
                                             VkBool32 all, std::uint64_t timeout) {
    return schedulerFor(device).waitForFences({fences, count}, all, timeout);
}

VKAPI_ATTR VkResult VKAPI_CALL getFenceStatus(VkDevice device, VkFence fence) {
    const VkResult result = waitForFences(device, 1, &fence, VK_TRUE, 0);
    return result == VK_TIMEOUT ? VK_NOT_READY : result;
}

VKAPI_ATTR VkResult VKAPI_CALL waitForSemaphores(VkDevice device, const VkSemaphoreWaitInfo* info,
                                                 std::uint64_t timeout) {
    return schedulerFor(device).waitForSemaphores(*info, timeout);
}

VKAPI_ATTR VkResult VKAPI_CALL getCounter(VkDevice device, VkSemaphore semaphore, std::uint64_t* value) {
    schedulerFor(device).poll(semaphore);
    return belowScheduler(device).vkGetSemaphoreCounterValue(device, semaphore, value);
}

VKAPI_ATTR VkResult VKAPI_CALL signalSemaphore(VkDevice device, const VkSemaphoreSignalInfo* info) {
    const VkResult result = belowScheduler(device).vkSignalSemaphore(device, info);
    schedulerFor(device).wake();
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL waitForQueue(VkQueue queue) {
    return schedulerFor(queue).waitIdle(queue);
}

VKAPI_ATTR VkResult VKAPI_CALL waitForDevice(VkDevice device) {
    return schedulerFor(device).waitIdle(VK_NULL_HANDLE);
}

/// For a call that may depend on any batch.
template <auto Function, typename... Rest>
VKAPI_ATTR VkResult VKAPI_CALL afterReleasingAll(VkDevice device, Rest... rest) {
    schedulerFor(device).releaseAll();
    return (belowScheduler(device).*Function)(device, rest...);
}

template <typename... Rest>
VKAPI_ATTR void VKAPI_CALL waitForEvents(VkCommandBuffer commands, std::uint32_t count, const VkEvent* events,
                                         VkPipelineStageFlags from, Rest... rest) {
    if ((from & VK_PIPELINE_STAGE_HOST_BIT) != 0) {
        schedulerFor(commands).expectHostEvents();
    }
    belowScheduler(commands).vkCmdWaitEvents(commands, count, events, from, rest...);
}

template <typename Barrier>
bool startsAtHost(const Barrier* barriers, std::uint32_t count) {
    return std::any_of(barriers, barriers + count, [](const Barrier& barrier) {
        return (barrier.srcStageMask & VK_PIPELINE_STAGE_2_HOST_BIT) != 0;
    });
}

VKAPI_ATTR void VKAPI_CALL waitForEvents2(VkCommandBuffer commands, std::uint32_t count,
                                          const VkEvent* events, const VkDependencyInfo* infos) {
    for (const VkDependencyInfo& info : std::span{infos, count}) {
        // With no barrier, there is no telling who sets the event.
        if (startsAtHost(info.pMemoryBarriers, info.memoryBarrierCount) ||
            startsAtHost(info.pBufferMemoryBarriers, info.bufferMemoryBarrierCount) ||
            startsAtHost(info.pImageMemoryBarriers, info.imageMemoryBarrierCount) ||
            info.memoryBarrierCount + info.bufferMemoryBarrierCount + info.imageMemoryBarrierCount == 0) {
            schedulerFor(commands).expectHostEvents();
        }
    }
    belowScheduler(commands).vkCmdWaitEvents2(commands, count, events, infos);
}

VKAPI_ATTR VkResult VKAPI_CALL createSemaphore(VkDevice device, const VkSemaphoreCreateInfo* info,
                                               const VkAllocationCallbacks* allocator,
                                               VkSemaphore* semaphore) {
    const VkResult result = belowScheduler(device).vkCreateSemaphore(device, info, allocator, semaphore);
    const auto* type =
        findInChain<VkSemaphoreTypeCreateInfo>(info->pNext, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
    if (result == VK_SUCCESS && type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE) {
        schedulerFor(device).addTimeline(*semaphore, type->initialValue);
    }
    return result;
}

VKAPI_ATTR void VKAPI_CALL destroySemaphore(VkDevice device, VkSemaphore semaphore,
                                            const VkAllocationCallbacks* allocator) {
    schedulerFor(device).forgetSemaphore(semaphore);
    belowScheduler(device).vkDestroySemaphore(device, semaphore, allocator);
}

VKAPI_ATTR void VKAPI_CALL destroyFence(VkDevice device, VkFence fence,
                                        const VkAllocationCallbacks* allocator) {
    schedulerFor(device).forgetFence(fence);
    belowScheduler(device).vkDestroyFence(device, fence, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL resetFences(VkDevice device, std::uint32_t count, const VkFence* fences) {
    for (VkFence fence : std::span{fences, count}) {
        schedulerFor(device).forgetFence(fence);
    }
    return belowScheduler(device).vkResetFences(device, count, fences);
}

VKAPI_ATTR void VKAPI_CALL stopScheduler(VkDevice device, const VkAllocationCallbacks* allocator) {
    forget<Scheduler>(&deviceOf(device), 0);
    belowScheduler(device).vkDestroyDevice(device, allocator);
}

/// A label on a queue would reach the driver out of step with the work that it names.
template <typename... Rest>
VKAPI_ATTR void VKAPI_CALL dropLabel(VkQueue, Rest...) {}

} // namespace

Hooks schedulerHooks() {
    if (!profile().simulatesQueues()) {
        return {};
    }
    return {
        STEPS_HOOK(vkQueueSubmit, schedule),
        STEPS_HOOK(vkQueueSubmit2, schedule),
        STEPS_HOOK(vkWaitForFences, waitForFences),
        STEPS_HOOK(vkGetFenceStatus, getFenceStatus),
        STEPS_HOOK(vkWaitSemaphores, waitForSemaphores),
        STEPS_HOOK(vkGetSemaphoreCounterValue, getCounter),
        STEPS_HOOK(vkSignalSemaphore, signalSemaphore),
        STEPS_HOOK(vkQueueWaitIdle, waitForQueue),
        STEPS_HOOK(vkDeviceWaitIdle, waitForDevice),
        STEPS_HOOK(vkGetEventStatus, afterReleasingAll<&Dispatch::vkGetEventStatus>),
        STEPS_HOOK(vkGetQueryPoolResults, afterReleasingAll<&Dispatch::vkGetQueryPoolResults>),
        STEPS_HOOK(vkGetSemaphoreFdKHR, afterReleasingAll<&Dispatch::vkGetSemaphoreFdKHR>),
        STEPS_HOOK(vkGetFenceFdKHR, afterReleasingAll<&Dispatch::vkGetFenceFdKHR>),
        STEPS_HOOK(vkCmdWaitEvents, waitForEvents),
        STEPS_HOOK(vkCmdWaitEvents2, waitForEvents2),
        STEPS_HOOK(vkCreateSemaphore, createSemaphore),
        STEPS_HOOK(vkDestroySemaphore, destroySemaphore),
        STEPS_HOOK(vkDestroyFence, destroyFence),
        STEPS_HOOK(vkResetFences, resetFences),
        STEPS_HOOK(vkDestroyDevice, stopScheduler),
        STEPS_HOOK(vkQueueBeginDebugUtilsLabelEXT, dropLabel),
        STEPS_HOOK(vkQueueEndDebugUtilsLabelEXT, dropLabel),
        STEPS_HOOK(vkQueueInsertDebugUtilsLabelEXT, dropLabel),
    };
}

} // namespace steps::simulator
