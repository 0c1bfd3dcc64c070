#pragma once

#include "05_device/device.hpp"

namespace steps {

// [begin features]
/// The functions below need this feature. Every Vulkan 1.3 GPU has it.
inline const FeatureSet timelineSemaphores{
    .name = "timeline semaphores",
    .features = {&vk::PhysicalDeviceVulkan12Features::timelineSemaphore},
};
// [end features]

/// A semaphore that holds a number, which only ever rises.
vk::raii::Semaphore createTimeline(const vk::raii::Device& device, std::uint64_t initialValue = 0);

/// Blocks this thread until the timeline is at `value` or beyond.
void waitForTimeline(const vk::raii::Device& device, vk::Semaphore timeline, std::uint64_t value);

/// Raises the timeline from the host. `value` has to be above its present value, and below every value that
/// submitted work has yet to signal.
void signalTimeline(const vk::raii::Device& device, vk::Semaphore timeline, std::uint64_t value);

/// How far the timeline has got. It does not block.
std::uint64_t readTimeline(const vk::raii::Semaphore& timeline);

} // namespace steps
