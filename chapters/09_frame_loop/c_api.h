#pragma once

#include "08_synchronization/c_api.h"
#include "common/c/clock.h"

// [begin frame]
enum { framesInFlight = 2 };

/// What a chapter needs to record one frame. The image is already in the layout that it asked for.
typedef struct Frame {
    VkCommandBuffer commands;
    VkImage image;
    VkImageView view;
    VkExtent2D extent;
    /// Which frame in flight this is. Use it to index per-frame resources: the GPU has finished with those of
    /// this slot.
    uint32_t slot;
    double seconds;
} Frame;

typedef struct FrameLoopSettings {
    SwapchainRequest swapchain;
    /// What the frames do to the swapchain image.
    ImageUse use;
    /// 0 means no limit.
    uint32_t frameLimit;
} FrameLoopSettings;

typedef struct FrameCallbacks {
    /// Called before the first frame and with each new swapchain, while the GPU is idle. It may be null.
    void (*resize)(void* context, VkExtent2D extent);
    void (*draw)(void* context, const Frame* frame);
    /// Handed to both, in place of what a lambda would capture.
    void* context;
} FrameCallbacks;
// [end frame]

// [begin ownership]
/// What one frame in flight uses. The CPU may reuse all of it once the slot's fence is signaled.
typedef struct Slot {
    Commands commands;
    VkSemaphore imageReady;
    VkFence finished;
} Slot;

/// Chapters 06 to 09 in one place. The window and the GPU have to outlive it.
typedef struct FrameLoop {
    Slot slots[framesInFlight];
    uint32_t nextSlot;

    Swapchain swapchain;
    /// One for each image, not for each slot: no fence tells us when the display is done with one.
    SemaphoreList imageDrawn;

    const Gpu* gpu;
    const Window* window;
    FrameLoopSettings settings;
    /// The same for every swapchain that this loop makes.
    VkFormat format;
    Clock clock;
} FrameLoop;
// [end ownership]

FrameLoop createFrameLoop(const Gpu* gpu, const Window* window, FrameLoopSettings settings);
void destroyFrameLoop(FrameLoop* loop);

/// Draws until the window is closed or the frame limit is reached. The GPU is idle afterward.
void runFrameLoop(FrameLoop* loop, FrameCallbacks callbacks);
