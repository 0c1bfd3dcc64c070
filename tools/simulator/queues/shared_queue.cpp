// An acquire has no queue, yet only a queue can signal its semaphore, so the layer borrows the device's
// first. The program may be using that queue on another thread, and cannot know to wait: every use of it
// takes a lock.
#include "layer.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

/// `Function` is a member of Dispatch whose first parameter is a queue.
template <auto Function, typename Result, typename... Rest>
VKAPI_ATTR Result VKAPI_CALL locked(VkQueue queue, Rest... rest) {
    Device& device = deviceOf(queue);
    std::unique_lock lock{device.sharedQueueMutex, std::defer_lock};
    if (queue == device.displayQueue) {
        lock.lock();
    }
    return (device.calls.below(Stage::sharedQueue).*Function)(queue, rest...);
}

VKAPI_ATTR VkResult VKAPI_CALL deviceWaitIdle(VkDevice handle) {
    Device& device = deviceOf(handle);
    const std::lock_guard lock{device.sharedQueueMutex};
    return device.calls.below(Stage::sharedQueue).vkDeviceWaitIdle(handle);
}

} // namespace

Hooks sharedQueueHooks() {
    if (profile().simulatesQueues()) {
        return {};
    }
    return {
        STEPS_HOOK(vkQueueSubmit, locked<&Dispatch::vkQueueSubmit>),
        STEPS_HOOK(vkQueueSubmit2, locked<&Dispatch::vkQueueSubmit2>),
        STEPS_HOOK(vkQueueBindSparse, locked<&Dispatch::vkQueueBindSparse>),
        STEPS_HOOK(vkQueuePresentKHR, locked<&Dispatch::vkQueuePresentKHR>),
        STEPS_HOOK(vkQueueWaitIdle, locked<&Dispatch::vkQueueWaitIdle>),
        STEPS_HOOK(vkQueueBeginDebugUtilsLabelEXT, locked<&Dispatch::vkQueueBeginDebugUtilsLabelEXT>),
        STEPS_HOOK(vkQueueEndDebugUtilsLabelEXT, locked<&Dispatch::vkQueueEndDebugUtilsLabelEXT>),
        STEPS_HOOK(vkQueueInsertDebugUtilsLabelEXT, locked<&Dispatch::vkQueueInsertDebugUtilsLabelEXT>),
        STEPS_HOOK(vkDeviceWaitIdle, deviceWaitIdle),
    };
}

} // namespace steps::simulator
