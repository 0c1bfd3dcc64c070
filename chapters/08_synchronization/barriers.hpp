#pragma once

#include "common/vulkan.hpp"

namespace steps {

/// Records a global barrier, which covers all memory.
void recordBarrier(const vk::raii::CommandBuffer& commands, const vk::MemoryBarrier2& barrier);
/// Records a barrier for a range of one buffer.
void recordBarrier(const vk::raii::CommandBuffer& commands, const vk::BufferMemoryBarrier2& barrier);
/// Records a barrier for a part of one image. Only this kind can change a layout.
void recordBarrier(const vk::raii::CommandBuffer& commands, const vk::ImageMemoryBarrier2& barrier);

// [begin image-use]
/// One side of an image barrier: where in the pipeline the image is touched, how, and in which layout.
struct ImageUse {
    vk::PipelineStageFlags2 stages;
    vk::AccessFlags2 access;
    vk::ImageLayout layout = vk::ImageLayout::eUndefined;
};
// [end image-use]

/// Readies a swapchain image for `use`, and drops its contents. Wait for the acquire at `use.stages`.
void recordAcquireBarrier(const vk::raii::CommandBuffer& commands, vk::Image image, const ImageUse& use);

/// Readies a swapchain image for the display after `use`. Signal the present's semaphore at `use.stages`.
void recordPresentBarrier(const vk::raii::CommandBuffer& commands, vk::Image image, const ImageUse& use);

} // namespace steps
