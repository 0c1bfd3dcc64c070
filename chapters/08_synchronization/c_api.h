#pragma once

#include "07_commands/c_api.h"

/// Signaled from the start, so that the first frame does not wait for a frame before it.
VkFence createSignaledFence(VkDevice device);
void waitForFence(VkDevice device, VkFence fence);

typedef struct SemaphoreList {
    VkSemaphore* items;
    uint32_t count;
} SemaphoreList;

VkSemaphore createSemaphore(VkDevice device);
SemaphoreList createSemaphores(VkDevice device, uint32_t count);
void destroySemaphores(VkDevice device, SemaphoreList semaphores);

// [begin submission]
typedef struct FrameSubmission {
    VkCommandBuffer commands;
    /// The stages that touch the swapchain image. Other stages may start before the image is ready.
    VkPipelineStageFlags2 stages;
    VkSemaphore imageReady;
    VkSemaphore imageDrawn;
    /// The fence that the submission signals. It has to be unsignaled now.
    VkFence finished;
} FrameSubmission;
// [end submission]

void submitFrame(VkQueue queue, const FrameSubmission* frame);

/// Call it before destroying anything that the GPU may be using.
void waitIdle(VkDevice device);

/// Records a global barrier, which covers all memory.
void recordMemoryBarrier(VkCommandBuffer commands, const VkMemoryBarrier2* barrier);
/// Records a barrier for a range of one buffer.
void recordBufferBarrier(VkCommandBuffer commands, const VkBufferMemoryBarrier2* barrier);
/// Records a barrier for a part of one image. Only this kind can change a layout.
void recordImageBarrier(VkCommandBuffer commands, const VkImageMemoryBarrier2* barrier);

// [begin image-use]
/// One side of an image barrier: where in the pipeline the image is touched, how, and in which layout.
typedef struct ImageUse {
    VkPipelineStageFlags2 stages;
    VkAccessFlags2 access;
    VkImageLayout layout;
} ImageUse;
// [end image-use]

/// Readies a swapchain image for `use`, and drops its contents. Wait for the acquire at `use.stages`.
void recordAcquireBarrier(VkCommandBuffer commands, VkImage image, ImageUse use);

/// Readies a swapchain image for the display after `use`. Signal the present's semaphore at `use.stages`.
void recordPresentBarrier(VkCommandBuffer commands, VkImage image, ImageUse use);

/// A spiral of overlapping squares. Each is filled into one small buffer and copied from there to the image,
/// so every step depends on the one before.
typedef struct Spiral {
    const Gpu* gpu;
    VkFormat format;
    /// Borrowed from chapter 10, which explains it: a buffer is a run of bytes that commands can use.
    VkBuffer stamp;
    VkDeviceMemory stampMemory;
} Spiral;

/// Creates a spiral that draws to images of this format.
Spiral createSpiral(const Gpu* gpu, VkFormat format);
void destroySpiral(const Spiral* spiral);

/// How recordSpiral() uses its image.
ImageUse spiralTargetUse(void);
void recordSpiral(const Spiral* spiral, VkCommandBuffer commands, VkImage image, VkExtent2D extent,
                  double seconds);
