#include "08_synchronization/c_api.h"
#include "common/c/clock.h"

/// Draws until the swapchain is stale or the run is over.
static void drawFrames(const Gpu* gpu, const Window* window, const Swapchain* swapchain, Clock* clock) {
    // [begin objects]
    const Spiral spiral = createSpiral(gpu, swapchain->plan.format.format);
    const Commands commands = createCommands(gpu, 0);
    const VkFence finished = createSignaledFence(gpu->device);
    const VkSemaphore imageReady = createSemaphore(gpu->device);
    // One semaphore for each image. We know that the display has finished with a semaphore only when we
    // acquire its image again.
    const SemaphoreList imageDrawn = createSemaphores(gpu->device, swapchain->imageCount);
    // [end objects]

    // [begin frame]
    Fit fit = fitGood;
    while (isOpen(window) && !clockFinished(clock) && !isStale(swapchain, fit, pixelSize(window))) {
        // The last frame has to be done with the command buffer and with imageReady.
        waitForFence(gpu->device, finished);
        const Acquired acquired = acquireImage(gpu, swapchain, imageReady, VK_NULL_HANDLE);
        if (acquired.fit == fitOutOfDate) {
            break;
        }

        const VkImage image = swapchain->images[acquired.index];
        check(vkResetCommandPool(gpu->device, commands.pool, 0), "vkResetCommandPool");
        beginRecordOnce(commands.buffer);
        recordAcquireBarrier(commands.buffer, image, spiralTargetUse());
        recordSpiral(&spiral, commands.buffer, image, swapchain->plan.extent, clockSeconds(clock));
        recordPresentBarrier(commands.buffer, image, spiralTargetUse());
        endRecordOnce(commands.buffer);

        const FrameSubmission submission = {
            .commands = commands.buffer,
            .stages = spiralTargetUse().stages,
            .imageReady = imageReady,
            .imageDrawn = imageDrawn.items[acquired.index],
            .finished = finished,
        };
        check(vkResetFences(gpu->device, 1, &finished), "vkResetFences");
        submitFrame(gpu->graphicsQueue, &submission);

        fit = worseFit(acquired.fit, presentImage(gpu, swapchain, acquired.index, submission.imageDrawn));
        if (fit != fitOutOfDate) {
            tickClock(clock);
        }
        pollEvents(window);
    }
    // [end frame]

    // [begin idle-guard]
    // The last frame may still be using all of these.
    waitIdle(gpu->device);
    destroySemaphores(gpu->device, imageDrawn);
    vkDestroySemaphore(gpu->device, imageReady, NULL);
    vkDestroyFence(gpu->device, finished, NULL);
    destroyCommands(gpu, commands);
    destroySpiral(&spiral);
    // [end idle-guard]
}

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);
    const SwapchainRequest request = {.usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, .vsync = true};

    Clock clock = startClock(options.frames);
    Swapchain swapchain = {0};
    while (!clockFinished(&clock) && waitForSwapchain(&gpu, &window, &request, &swapchain)) {
        drawFrames(&gpu, &window, &swapchain, &clock);
    }

    destroySwapchain(&gpu, &swapchain);
    destroyGpu(&gpu);
    destroyWindow(&window);
    return exitDone;
}
