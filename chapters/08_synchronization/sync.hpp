#pragma once

#include "common/vulkan.hpp"

#include <vector>

namespace steps {

/// Signaled from the start, so that the first frame does not wait for a frame before it.
vk::raii::Fence createSignaledFence(const vk::raii::Device& device);
void waitForFence(const vk::raii::Device& device, vk::Fence fence);

std::vector<vk::raii::Semaphore> createSemaphores(const vk::raii::Device& device, std::size_t count);

// [begin submission]
struct FrameSubmission {
    vk::CommandBuffer commands;
    /// The stages that touch the swapchain image. Other stages may start before the image is ready.
    vk::PipelineStageFlags2 stages;
    vk::Semaphore imageReady;
    vk::Semaphore imageDrawn;
    /// The fence that the submission signals. It has to be unsignaled now.
    vk::Fence finished;
};
// [end submission]

void submitFrame(const vk::raii::Queue& queue, const FrameSubmission& frame);

} // namespace steps
