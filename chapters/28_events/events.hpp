#pragma once

#include "10_buffers/buffer.hpp"

namespace steps {

/// Whether the GPU has events. Only a GPU with the portability subset may lack them.
bool hasEvents(const Gpu& gpu);

/// Creates an event for split barriers. The host cannot set it, reset it or query it.
vk::raii::Event createDeviceEvent(const vk::raii::Device& device);

/// Record it after the work that `barrier` waits for, and outside any rendering. The event has to be unset.
void beginSplitBarrier(const vk::raii::CommandBuffer& commands, vk::Event event,
                       const vk::ImageMemoryBarrier2& barrier);

/// Record it before the work that has to wait, outside any rendering, with the same event and barrier. The
/// event is unset again once this submission has finished.
void endSplitBarrier(const vk::raii::CommandBuffer& commands, vk::Event event,
                     const vk::ImageMemoryBarrier2& barrier);

/// Makes the host's writes before it set the event visible to `next`. The host has to set the event before
/// this is submitted.
void recordWaitForHost(const vk::raii::CommandBuffer& commands, vk::Event event, BufferUse next);

} // namespace steps
