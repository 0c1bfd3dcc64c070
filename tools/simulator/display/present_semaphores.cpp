// Unless a present has a fence, the only sign that it has finished with its semaphores is that its image is
// acquired again. This reports a semaphore that is signaled anew before that, which only the newest
// validation layers do. With a fence there is no excuse for destroying it or the swapchain early, either.
#include "display/surface.hpp"
#include "helpers.hpp"
#include "queues/batch.hpp"
#include "recorded/commands.hpp"
#include "recorded/names.hpp"
#include "report.hpp"

#include <fmt/format.h>

#include <deque>

namespace steps::simulator {
namespace {

struct Present {
    VkQueue queue{};
    VkSwapchainKHR swapchain{};
    std::uint32_t image = 0;
    std::vector<VkSemaphore> waits;
    Command call;
    VkFence fence{};
};

std::mutex presentsMutex;

/// Calls `change` with the device's presents that may still be waiting, the oldest first.
template <typename Change>
void withPresents(const void* handle, const Change& change) {
    using Presents = std::deque<Present>;
    const std::lock_guard lock{presentsMutex};
    Presents* presents = recall<Presents>(&deviceOf(handle), 0);
    change(presents != nullptr ? *presents : remember<Presents>(&deviceOf(handle), 0));
}

const Dispatch& belowPresents(const void* handle) {
    return stackOf(handle).below(Stage::presentSemaphores);
}

VKAPI_ATTR VkResult VKAPI_CALL notePresent(VkQueue queue, const VkPresentInfoKHR* info) {
    const auto* fences = findInChain<VkSwapchainPresentFenceInfoEXT>(
        info->pNext, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT);
    if (info->swapchainCount == 1) {
        withPresents(queue, [&](auto& presents) {
            presents.push_back({queue,
                                *info->pSwapchains,
                                *info->pImageIndices,
                                {info->pWaitSemaphores, info->pWaitSemaphores + info->waitSemaphoreCount},
                                lastCallOf("vkQueuePresentKHR"),
                                fences != nullptr ? *fences->pFences : VK_NULL_HANDLE});
        });
    }
    return belowPresents(queue).vkQueuePresentKHR(queue, info);
}

/// Presents finish in order, so those before this image's have finished too.
VkResult noteAcquired(VkResult result, VkDevice device, VkSwapchainKHR swapchain,
                      const std::uint32_t* image) {
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR) {
        withPresents(device, [&](auto& presents) {
            const auto own = std::ranges::find_if(presents, [&](const Present& present) {
                return present.swapchain == swapchain && present.image == *image;
            });
            presents.erase(presents.begin(), own == presents.end() ? presents.begin() : own + 1);
        });
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL noteAcquire(VkDevice device, VkSwapchainKHR swapchain, std::uint64_t timeout,
                                           VkSemaphore semaphore, VkFence fence, std::uint32_t* index) {
    return noteAcquired(
        belowPresents(device).vkAcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, index),
        device, swapchain, index);
}

VKAPI_ATTR VkResult VKAPI_CALL noteAcquire2(VkDevice device, const VkAcquireNextImageInfoKHR* info,
                                            std::uint32_t* index) {
    return noteAcquired(belowPresents(device).vkAcquireNextImage2KHR(device, info, index), device,
                        info->swapchain, index);
}

template <auto Submit, typename Info>
VKAPI_ATTR VkResult VKAPI_CALL checkSignals(VkQueue queue, std::uint32_t count, const Info* infos,
                                            VkFence fence) {
    withPresents(queue, [&](const auto& presents) {
        for (const Info& info : std::span{infos, count}) {
            for (const Point signal : batchOf(info).signals) {
                for (const Present& present : presents) {
                    if (std::ranges::count(present.waits, signal.semaphore) > 0) {
                        reportFinding(
                            "present-semaphore",
                            fmt::format(
                                "A submission signals a semaphore that the present of image {} may still "
                                "wait for, since {}.",
                                present.image,
                                present.fence != VK_NULL_HANDLE ? "nothing has waited for its fence"
                                                                : "that image has not been acquired again"),
                            {.objects = {describeObject(VK_OBJECT_TYPE_SEMAPHORE, bitsOf(signal.semaphore))},
                             .suspects = {{present.call, Role::earlier}}});
                    }
                }
            }
        }
    });
    return (belowPresents(queue).*Submit)(queue, count, infos, fence);
}

template <typename Predicate>
void finishPresents(const void* handle, const Predicate& predicate) {
    withPresents(handle, [&](auto& presents) { std::erase_if(presents, predicate); });
}

/// The presents of one swapchain on one queue finish in order.
VkResult noteSignaled(VkResult result, VkDevice device, std::span<const VkFence> fences) {
    for (VkFence fence : result == VK_SUCCESS ? fences : std::span<const VkFence>{}) {
        withPresents(device, [&](auto& presents) {
            const auto own = std::ranges::find(presents, fence, &Present::fence);
            if (own != presents.end()) {
                const auto isAlike = [queue = own->queue, swapchain = own->swapchain](const Present& other) {
                    return other.queue == queue && other.swapchain == swapchain;
                };
                presents.erase(std::remove_if(presents.begin(), own + 1, isAlike), own + 1);
            }
        });
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL noteFenceWait(VkDevice device, std::uint32_t count, const VkFence* fences,
                                             VkBool32 all, std::uint64_t timeout) {
    return noteSignaled(belowPresents(device).vkWaitForFences(device, count, fences, all, timeout), device,
                        {fences, count});
}

VKAPI_ATTR VkResult VKAPI_CALL noteFenceStatus(VkDevice device, VkFence fence) {
    return noteSignaled(belowPresents(device).vkGetFenceStatus(device, fence), device, {&fence, 1});
}

/// `what` is being destroyed, and these are the presents that use it.
template <typename Predicate>
void abandonPresents(VkDevice device, const char* what, const Predicate& uses) {
    finishPresents(device, [&](const Present& present) {
        if (uses(present) && present.fence != VK_NULL_HANDLE) {
            reportFinding("present-fence",
                          fmt::format("The program destroys a {} that the present of image {} may still use, "
                                      "since nothing has waited for that present's fence.",
                                      what, present.image),
                          {.suspects = {{present.call, Role::earlier}}});
        }
        return uses(present);
    });
}

VKAPI_ATTR VkResult VKAPI_CALL noteQueueIdle(VkQueue queue) {
    finishPresents(queue, [&](const Present& present) { return present.queue == queue; });
    return belowPresents(queue).vkQueueWaitIdle(queue);
}

VKAPI_ATTR VkResult VKAPI_CALL noteDeviceIdle(VkDevice device) {
    finishPresents(device, [](const Present&) { return true; });
    return belowPresents(device).vkDeviceWaitIdle(device);
}

VKAPI_ATTR void VKAPI_CALL noteSwapchainGone(VkDevice device, VkSwapchainKHR swapchain,
                                             const VkAllocationCallbacks* allocator) {
    abandonPresents(device, "swapchain",
                    [&](const Present& present) { return present.swapchain == swapchain; });
    belowPresents(device).vkDestroySwapchainKHR(device, swapchain, allocator);
}

VKAPI_ATTR void VKAPI_CALL noteSemaphoreGone(VkDevice device, VkSemaphore semaphore,
                                             const VkAllocationCallbacks* allocator) {
    abandonPresents(device, "semaphore",
                    [&](const Present& present) { return std::ranges::count(present.waits, semaphore) > 0; });
    belowPresents(device).vkDestroySemaphore(device, semaphore, allocator);
}

} // namespace

Hooks presentSemaphoreHooks() {
    if (!display().holdsImages) {
        return {};
    }
    return {
        STEPS_HOOK(vkQueuePresentKHR, notePresent),
        STEPS_HOOK(vkAcquireNextImageKHR, noteAcquire),
        STEPS_HOOK(vkAcquireNextImage2KHR, noteAcquire2),
        STEPS_HOOK(vkQueueSubmit, checkSignals<&Dispatch::vkQueueSubmit>),
        STEPS_HOOK(vkQueueSubmit2, checkSignals<&Dispatch::vkQueueSubmit2>),
        STEPS_HOOK(vkWaitForFences, noteFenceWait),
        STEPS_HOOK(vkGetFenceStatus, noteFenceStatus),
        STEPS_HOOK(vkQueueWaitIdle, noteQueueIdle),
        STEPS_HOOK(vkDeviceWaitIdle, noteDeviceIdle),
        STEPS_HOOK(vkDestroySwapchainKHR, noteSwapchainGone),
        STEPS_HOOK(vkDestroySemaphore, noteSemaphoreGone),
    };
}

} // namespace steps::simulator
