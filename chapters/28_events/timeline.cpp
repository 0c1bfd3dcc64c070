#include "28_events/timeline.hpp"

#include <limits>
#include <tuple>

namespace steps {

// [begin create]
vk::raii::Semaphore createTimeline(const vk::raii::Device& device, std::uint64_t initialValue) {
    const vk::SemaphoreTypeCreateInfo type{
        .semaphoreType = vk::SemaphoreType::eTimeline,
        .initialValue = initialValue,
    };
    return device.createSemaphore({.pNext = &type});
}
// [end create]

// [begin host]
void waitForTimeline(const vk::raii::Device& device, vk::Semaphore timeline, std::uint64_t value) {
    const vk::SemaphoreWaitInfo wait{.semaphoreCount = 1, .pSemaphores = &timeline, .pValues = &value};
    // With no time-out, the result is always success. Errors are thrown.
    std::ignore = device.waitSemaphores(wait, std::numeric_limits<std::uint64_t>::max());
}

void signalTimeline(const vk::raii::Device& device, vk::Semaphore timeline, std::uint64_t value) {
    device.signalSemaphore({.semaphore = timeline, .value = value});
}

std::uint64_t readTimeline(const vk::raii::Semaphore& timeline) {
    return timeline.getCounterValue();
}
// [end host]

} // namespace steps
