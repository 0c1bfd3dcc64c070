#include "09_frame_loop/c_api.h"

// [begin slots]
FrameLoop createFrameLoop(const Gpu* gpu, const Window* window, FrameLoopSettings settings) {
    // Pipelines are built for this format, so every later swapchain has to keep it.
    if (settings.swapchain.format.format == VK_FORMAT_UNDEFINED) {
        const SurfaceSupport support = querySurface(gpu);
        settings.swapchain.format = chooseFormat(&support);
        freeSurfaceSupport(&support);
    }
    FrameLoop loop = {
        .gpu = gpu,
        .window = window,
        .settings = settings,
        .format = settings.swapchain.format.format,
        .clock = startClock(settings.frameLimit),
    };
    for (uint32_t index = 0; index < framesInFlight; ++index) {
        loop.slots[index] = (Slot){
            .commands = createCommands(gpu, 0),
            .imageReady = createSemaphore(gpu->device),
            .finished = createSignaledFence(gpu->device),
        };
    }
    return loop;
}
// [end slots]

// [begin destroy]
void destroyFrameLoop(FrameLoop* loop) {
    const Gpu* gpu = loop->gpu;
    destroySemaphores(gpu->device, loop->imageDrawn);
    destroySwapchain(gpu, &loop->swapchain);
    for (uint32_t index = 0; index < framesInFlight; ++index) {
        vkDestroyFence(gpu->device, loop->slots[index].finished, NULL);
        vkDestroySemaphore(gpu->device, loop->slots[index].imageReady, NULL);
        destroyCommands(gpu, loop->slots[index].commands);
    }
}
// [end destroy]

// [begin replace]
static void replaceSwapchain(FrameLoop* loop, FrameCallbacks callbacks) {
    const Gpu* gpu = loop->gpu;
    // Frames in flight still use the old images and semaphores. Resizing is rare enough for an idle wait.
    waitIdle(gpu->device);
    if (!waitForSwapchain(gpu, loop->window, &loop->settings.swapchain, &loop->swapchain)) {
        return; // The window was closed while it had no area.
    }
    // The number of images may have changed.
    destroySemaphores(gpu->device, loop->imageDrawn);
    loop->imageDrawn = createSemaphores(gpu->device, loop->swapchain.imageCount);
    if (callbacks.resize != NULL) {
        callbacks.resize(callbacks.context, loop->swapchain.plan.extent);
    }
}
// [end replace]

static Fit drawFrame(FrameLoop* loop, FrameCallbacks callbacks) {
    const Gpu* gpu = loop->gpu;
    const Swapchain* swapchain = &loop->swapchain;

    // [begin acquire]
    const Slot* slot = &loop->slots[loop->nextSlot];
    waitForFence(gpu->device, slot->finished);

    const Acquired acquired = acquireImage(gpu, swapchain, slot->imageReady, VK_NULL_HANDLE);
    if (acquired.fit == fitOutOfDate) {
        // Nothing will be submitted, so the fence has to stay signaled for the next try.
        return fitOutOfDate;
    }
    // [end acquire]

    // [begin record]
    const Frame frame = {
        .commands = slot->commands.buffer,
        .image = swapchain->images[acquired.index],
        .view = swapchain->views[acquired.index],
        .extent = swapchain->plan.extent,
        .slot = loop->nextSlot,
        .seconds = clockSeconds(&loop->clock),
    };
    check(vkResetCommandPool(gpu->device, slot->commands.pool, 0), "vkResetCommandPool");
    beginRecordOnce(frame.commands);
    recordAcquireBarrier(frame.commands, frame.image, loop->settings.use);
    callbacks.draw(callbacks.context, &frame);
    recordPresentBarrier(frame.commands, frame.image, loop->settings.use);
    endRecordOnce(frame.commands);
    // [end record]

    // [begin submit]
    const VkSemaphore imageDrawn = loop->imageDrawn.items[acquired.index];
    const FrameSubmission submission = {
        .commands = frame.commands,
        .stages = loop->settings.use.stages,
        .imageReady = slot->imageReady,
        .imageDrawn = imageDrawn,
        .finished = slot->finished,
    };
    check(vkResetFences(gpu->device, 1, &slot->finished), "vkResetFences");
    submitFrame(gpu->graphicsQueue, &submission);
    loop->nextSlot = (loop->nextSlot + 1) % framesInFlight;

    const Fit presented = presentImage(gpu, swapchain, acquired.index, imageDrawn);
    if (presented != fitOutOfDate) {
        tickClock(&loop->clock);
    }
    return worseFit(acquired.fit, presented);
    // [end submit]
}

// [begin frame_loop-run]
void runFrameLoop(FrameLoop* loop, FrameCallbacks callbacks) {
    const Swapchain* swapchain = &loop->swapchain;
    Fit fit = fitGood;
    while (isOpen(loop->window) && !clockFinished(&loop->clock)) {
        if (swapchain->handle == VK_NULL_HANDLE || isStale(swapchain, fit, pixelSize(loop->window))) {
            replaceSwapchain(loop, callbacks);
        }
        if (swapchain->handle != VK_NULL_HANDLE) {
            fit = drawFrame(loop, callbacks);
        }
        pollEvents(loop->window);
    }
    // Our caller is about to destroy what the last frames are still using.
    waitIdle(loop->gpu->device);
}
// [end frame_loop-run]
