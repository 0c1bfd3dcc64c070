#include "07_commands/c_api.h"
#include "common/c/clock.h"

// [begin frame]
static Fit drawFrame(const Gpu* gpu, const Swapchain* swapchain, Commands commands, Color color) {
    const VkFence imageReady = borrowFence(gpu->device);
    const Acquired acquired = acquireImage(gpu, swapchain, VK_NULL_HANDLE, imageReady);
    if (acquired.fit == fitOutOfDate) {
        vkDestroyFence(gpu->device, imageReady, NULL);
        return fitOutOfDate;
    }
    waitForBorrowedFence(gpu->device, imageReady);
    vkDestroyFence(gpu->device, imageReady, NULL);

    const VkImage image = swapchain->images[acquired.index];
    // [begin reuse]
    // vkResetCommandBuffer would reset the buffer alone, but only in a pool that was made to allow that.
    check(vkResetCommandPool(gpu->device, commands.pool, 0), "vkResetCommandPool");
    beginRecordOnce(commands.buffer);
    beginLabel(gpu, commands.buffer, "paint the window");
    prepareToClear(commands.buffer, image);
    recordClear(commands.buffer, image, color);
    prepareToPresent(commands.buffer, image);
    endLabel(gpu, commands.buffer);
    endRecordOnce(commands.buffer);
    submitAndWait(gpu, commands.buffer);
    // [end reuse]
    return worseFit(acquired.fit, presentImage(gpu, swapchain, acquired.index, VK_NULL_HANDLE));
}
// [end frame]

int main(int argc, char** argv) {
    const Options options = parseOptions(argc, argv, NULL);
    const Window window = createWindow(&options);
    const Gpu gpu = createGpu(&options, &window);

    // [begin loop]
    const Commands commands = createCommands(&gpu, 0);
    const SwapchainRequest request = {.usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, .vsync = true};
    Swapchain swapchain = {0};
    bool ready = waitForSwapchain(&gpu, &window, &request, &swapchain);

    Clock clock = startClock(options.frames);
    while (ready && isOpen(&window) && !clockFinished(&clock)) {
        const Fit fit = drawFrame(&gpu, &swapchain, commands, rainbow(0.55 + clockSeconds(&clock) / 8));
        if (fit != fitOutOfDate) {
            tickClock(&clock);
        }
        pollEvents(&window);
        if (isStale(&swapchain, fit, pixelSize(&window))) {
            check(vkDeviceWaitIdle(gpu.device), "vkDeviceWaitIdle");
            ready = waitForSwapchain(&gpu, &window, &request, &swapchain);
        }
    }
    // The last image may still be on its way to the display.
    check(vkDeviceWaitIdle(gpu.device), "vkDeviceWaitIdle");
    // [end loop]

    destroySwapchain(&gpu, &swapchain);
    destroyCommands(&gpu, commands);
    destroyGpu(&gpu);
    destroyWindow(&window);
    return exitDone;
}
