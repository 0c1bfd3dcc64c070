#pragma once

#include "06_swapchain/c_api.h"

// [begin commands]
/// A pool with one command buffer.
typedef struct Commands {
    VkCommandPool pool;
    VkCommandBuffer buffer;
} Commands;
// [end commands]

/// Creates a pool for the graphics queue's family, and allocates one command buffer from it.
Commands createCommands(const Gpu* gpu, VkCommandPoolCreateFlags flags);
void destroyCommands(const Gpu* gpu, Commands commands);

// Where the C++ takes a lambda or relies on a scope, C has a begin and an end to write the commands between.

/// These begin and end a new or reset buffer. It can then be submitted once.
void beginRecordOnce(VkCommandBuffer buffer);
void endRecordOnce(VkCommandBuffer buffer);

/// Submits to the graphics queue, and returns when the GPU has finished.
void submitAndWait(const Gpu* gpu, VkCommandBuffer buffer);

/// These record, submit and wait, with a buffer of their own. That suits set-up, but not each frame.
Commands beginRunOnce(const Gpu* gpu);
void endRunOnce(const Gpu* gpu, Commands commands);

/// These name the commands between them, for debuggers and for validation's messages.
void beginLabel(const Gpu* gpu, VkCommandBuffer buffer, const char* name);
void endLabel(const Gpu* gpu, VkCommandBuffer buffer);

/// The color as an opaque clear value, for an image whose format is sRGB, UNORM or float.
VkClearColorValue toClearColor(Color color);

/// Fills an image that is in the layout TRANSFER_DST_OPTIMAL.
void recordClear(VkCommandBuffer commands, VkImage image, Color color);

// [begin fit]
/// How well a swapchain still suits its surface.
typedef enum Fit {
    fitGood,
    fitSuboptimal, ///< The call worked, but a new swapchain would suit better.
    fitOutOfDate,  ///< The call failed, and only a new swapchain will do.
} Fit;

typedef struct Acquired {
    Fit fit;
    /// Which image we got, unless the swapchain is out of date.
    uint32_t index;
} Acquired;
// [end fit]

Fit worseFit(Fit a, Fit b);

/// The image is not ready to be written until the semaphore or the fence is signaled. One may be null.
Acquired acquireImage(const Gpu* gpu, const Swapchain* swapchain, VkSemaphore semaphore, VkFence fence);

/// The display waits for `drawn`. That may be null where the CPU has already waited for the drawing.
Fit presentImage(const Gpu* gpu, const Swapchain* swapchain, uint32_t index, VkSemaphore drawn);

/// Whether to replace the swapchain, given the worst fit that this frame has met.
bool isStale(const Swapchain* swapchain, Fit fit, VkExtent2D windowPixels);

// A fence and two barriers, borrowed from chapter 08, which explains them.

/// Lets the CPU wait for one piece of work. End its life with vkDestroyFence.
VkFence borrowFence(VkDevice device);
void waitForBorrowedFence(VkDevice device, VkFence fence);

/// Gets a swapchain image ready to be cleared.
void prepareToClear(VkCommandBuffer commands, VkImage image);

/// Gets a swapchain image that was cleared ready to be presented.
void prepareToPresent(VkCommandBuffer commands, VkImage image);
