// Looks at a device's calls on their way to Vulkan, so that a test can fail in words where the call itself
// would hang or crash. Like pretend.hpp, it replaces entries in Vulkan-Hpp's table, for as long as that GPU
// lives.
#pragma once

#include "05_device/gpu.hpp"
#include "stand_in.hpp"
#include "support/expect.hpp"

#include <algorithm>
#include <set>
#include <span>

namespace steps::test {

/// An array in one of Vulkan's structs. `name` is that of its pointer.
template <typename Item>
std::span<const Item> requireArray(const std::string& name, const Item* items, std::uint32_t count) {
    require(count == 0 || items != nullptr, name + " is null, but its count is " + shown(count) + '.');
    return {items, count};
}

/// Which fences and binary semaphores could end a wait, going by the calls so far.
class Signals {
public:
    static Signals& known() {
        static Signals signals;
        return signals;
    }

    void reset(VkFence fence) { unsignaled_.insert(fence); }
    void signal(VkFence fence) { unsignaled_.erase(fence); }
    void submit(VkFence fence) {
        require(fence == VK_NULL_HANDLE || unsignaled_.contains(fence),
                "A fence is submitted that has not been reset. It stays signaled until vkResetFences, so the "
                "next wait for it would not wait.");
        signal(fence);
        unawaited_.insert(fence);
    }
    /// Whether this is the first wait for the fence since it was submitted.
    bool isFirstWait(VkFence fence) { return unawaited_.erase(fence) == 1; }
    void signalSemaphore(VkSemaphore semaphore, const std::string& call) {
        require(semaphore != VK_NULL_HANDLE, call + " is to signal a semaphore whose handle is null.");
        signaled_.insert(semaphore);
    }

    void waitFor(std::span<const VkFence> fences, bool all) const {
        const auto isIdle = [&](VkFence fence) { return unsignaled_.contains(fence); };
        require(
            !(all ? std::ranges::any_of(fences, isIdle) : std::ranges::all_of(fences, isIdle)),
            "The program hung: vkWaitForFences waits for an unsignaled fence that no submission will signal. "
            "Was the fence left out of the submission, or reset with no submission after that?");
    }

    void waitFor(VkSemaphore semaphore, const std::string& call) {
        require(semaphore != VK_NULL_HANDLE, call + " is to wait for a semaphore whose handle is null.");
        require(
            signaled_.erase(semaphore) == 1,
            call + " waits for a semaphore that no acquire or submission before it signals, so it would wait "
                   "forever. A submission waits for the acquire's semaphore, and a present for the "
                   "submission's.");
    }

    void submit(const VkSubmitInfo2& batch) {
        const std::string call = "vkQueueSubmit2";
        for (const auto& info :
             requireArray("pWaitSemaphoreInfos", batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount)) {
            waitFor(info.semaphore, call);
        }
        for (const auto& info :
             requireArray("pCommandBufferInfos", batch.pCommandBufferInfos, batch.commandBufferInfoCount)) {
            require(info.commandBuffer != nullptr, call + " is given a commandBuffer whose handle is null.");
        }
        for (const auto& info : requireArray("pSignalSemaphoreInfos", batch.pSignalSemaphoreInfos,
                                             batch.signalSemaphoreInfoCount)) {
            signalSemaphore(info.semaphore, call);
        }
    }

    void submit(const VkSubmitInfo& batch) {
        const std::string call = "vkQueueSubmit";
        requireArray("pWaitDstStageMask", batch.pWaitDstStageMask, batch.waitSemaphoreCount);
        requireArray("pCommandBuffers", batch.pCommandBuffers, batch.commandBufferCount);
        for (VkSemaphore semaphore :
             requireArray("pWaitSemaphores", batch.pWaitSemaphores, batch.waitSemaphoreCount)) {
            waitFor(semaphore, call);
        }
        for (VkSemaphore semaphore :
             requireArray("pSignalSemaphores", batch.pSignalSemaphores, batch.signalSemaphoreCount)) {
            signalSemaphore(semaphore, call);
        }
    }

    VkResult acquired(VkResult result, VkSemaphore semaphore, VkFence fence) {
        if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR) {
            signaled_.insert(semaphore);
            signal(fence);
        }
        return result;
    }

private:
    std::set<VkFence> unsignaled_;
    std::set<VkFence> unawaited_;
    std::set<VkSemaphore> signaled_;
};

/// From now on, a wait that nothing can end fails the test at once. A first wait of less than a second times
/// out, as it may on a busy GPU. Call it before making any semaphore.
inline void failEndlessWaits(const Gpu& gpu) {
    Signals::known() = {};
    auto& calls = dispatcherOf(gpu.device);
    intercept(calls.vkCreateFence, [](auto create, VkDevice device, const VkFenceCreateInfo* info,
                                      auto allocator, VkFence* fence) {
        const VkResult result = create(device, info, allocator, fence);
        Signals::known().reset(*fence);
        if ((info->flags & VK_FENCE_CREATE_SIGNALED_BIT) != 0) {
            Signals::known().signal(*fence);
        }
        return result;
    });
    intercept(calls.vkResetFences,
              [](auto reset, VkDevice device, std::uint32_t count, const VkFence* fences) {
                  for (VkFence fence : std::span{fences, count}) {
                      Signals::known().reset(fence);
                  }
                  return reset(device, count, fences);
              });
    intercept(calls.vkWaitForFences, [](auto wait, VkDevice device, std::uint32_t count,
                                        const VkFence* fences, VkBool32 all, std::uint64_t timeout) {
        if (timeout > 0) {
            Signals::known().waitFor({fences, count}, all == VK_TRUE);
        }
        constexpr std::uint64_t second = 1'000'000'000;
        const bool isTooShort = Signals::known().isFirstWait(fences[0]) && timeout < second;
        return isTooShort ? VK_TIMEOUT : wait(device, count, fences, all, timeout);
    });
    const auto onSubmit = [](auto submit, VkQueue queue, std::uint32_t count, const auto* batches,
                             VkFence fence) {
        for (const auto& batch : std::span{batches, count}) {
            Signals::known().submit(batch);
        }
        Signals::known().submit(fence);
        return submit(queue, count, batches, fence);
    };
    intercept(calls.vkQueueSubmit, onSubmit);
    intercept(calls.vkQueueSubmit2, onSubmit);
    intercept(calls.vkAcquireNextImageKHR, [](auto acquire, VkDevice device, VkSwapchainKHR swapchain,
                                              std::uint64_t timeout, VkSemaphore semaphore, VkFence fence,
                                              std::uint32_t* index) {
        return Signals::known().acquired(acquire(device, swapchain, timeout, semaphore, fence, index),
                                         semaphore, fence);
    });
    intercept(calls.vkAcquireNextImage2KHR, [](auto acquire, VkDevice device,
                                               const VkAcquireNextImageInfoKHR* info, std::uint32_t* index) {
        return Signals::known().acquired(acquire(device, info, index), info->semaphore, info->fence);
    });
    intercept(calls.vkQueuePresentKHR, [](auto present, VkQueue queue, const VkPresentInfoKHR* info) {
        for (VkSemaphore semaphore :
             requireArray("pWaitSemaphores", info->pWaitSemaphores, info->waitSemaphoreCount)) {
            Signals::known().waitFor(semaphore, "vkQueuePresentKHR");
        }
        return present(queue, info);
    });
}

/// From now on, an image barrier that a driver or a layer might crash on fails the test instead.
inline void failEmptyImageBarriers(const Gpu& gpu) {
    intercept(dispatcherOf(gpu.device).vkCmdPipelineBarrier2, [](auto record, VkCommandBuffer commands,
                                                                 const VkDependencyInfo* info) {
        for (const auto& barrier : requireArray("pImageMemoryBarriers", info->pImageMemoryBarriers,
                                                info->imageMemoryBarrierCount)) {
            require(barrier.image != VK_NULL_HANDLE,
                    "An image barrier does not say which image it is for: its `image` is null.");
            const VkImageSubresourceRange& range = barrier.subresourceRange;
            require(range.aspectMask != 0 && range.levelCount != 0 && range.layerCount != 0,
                    "The subresourceRange of an image barrier is empty. It needs an aspect, and at least one "
                    "level and one layer.");
        }
        record(commands, info);
    });
}

} // namespace steps::test
