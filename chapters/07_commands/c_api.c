#include "07_commands/c_api.h"

// [begin create]
Commands createCommands(const Gpu* gpu, VkCommandPoolCreateFlags flags) {
    Commands commands = {0};
    const VkCommandPoolCreateInfo poolInfo = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = flags,
        .queueFamilyIndex = gpu->families.graphics,
    };
    check(vkCreateCommandPool(gpu->device, &poolInfo, NULL, &commands.pool), "vkCreateCommandPool");

    const VkCommandBufferAllocateInfo bufferInfo = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = commands.pool,
        .level = VK_COMMAND_BUFFER_LEVEL_PRIMARY,
        .commandBufferCount = 1,
    };
    check(vkAllocateCommandBuffers(gpu->device, &bufferInfo, &commands.buffer), "vkAllocateCommandBuffers");
    return commands;
}

void destroyCommands(const Gpu* gpu, Commands commands) {
    // Destroying a pool frees its command buffers too.
    vkDestroyCommandPool(gpu->device, commands.pool, NULL);
}
// [end create]

// [begin record]
void beginRecordOnce(VkCommandBuffer buffer) {
    const VkCommandBufferBeginInfo beginInfo = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    check(vkBeginCommandBuffer(buffer, &beginInfo), "vkBeginCommandBuffer");
}

void endRecordOnce(VkCommandBuffer buffer) {
    // The vkCmd* functions return nothing. If one of them ran out of memory, this is where we hear of it.
    check(vkEndCommandBuffer(buffer), "vkEndCommandBuffer");
}
// [end record]

// [begin submit]
void submitAndWait(const Gpu* gpu, VkCommandBuffer buffer) {
    const VkFence finished = borrowFence(gpu->device);
    const VkCommandBufferSubmitInfo bufferInfo = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
        .commandBuffer = buffer,
    };
    const VkSubmitInfo2 submission = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
        .commandBufferInfoCount = 1,
        .pCommandBufferInfos = &bufferInfo,
    };
    check(vkQueueSubmit2(gpu->graphicsQueue, 1, &submission, finished), "vkQueueSubmit2");
    // Submitting returns at once. Until the GPU has finished, the buffer must not be reset or freed.
    waitForBorrowedFence(gpu->device, finished);
    vkDestroyFence(gpu->device, finished, NULL);
}
// [end submit]

// [begin run-once]
Commands beginRunOnce(const Gpu* gpu) {
    const Commands commands = createCommands(gpu, VK_COMMAND_POOL_CREATE_TRANSIENT_BIT);
    beginRecordOnce(commands.buffer);
    return commands;
}

void endRunOnce(const Gpu* gpu, Commands commands) {
    endRecordOnce(commands.buffer);
    submitAndWait(gpu, commands.buffer);
    destroyCommands(gpu, commands);
}
// [end run-once]

// [begin label]
void beginLabel(const Gpu* gpu, VkCommandBuffer buffer, const char* name) {
    const VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, .pLabelName = name};
    gpu->instance.debug.beginLabel(buffer, &label);
}

void endLabel(const Gpu* gpu, VkCommandBuffer buffer) {
    gpu->instance.debug.endLabel(buffer);
}
// [end label]

// [begin clear]
VkClearColorValue toClearColor(Color color) {
    return (VkClearColorValue){.float32 = {color.red, color.green, color.blue, 1.0f}};
}

void recordClear(VkCommandBuffer commands, VkImage image, Color color) {
    const VkClearColorValue value = toClearColor(color);
    vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, &value, 1, &wholeColorImage);
}
// [end clear]

Fit worseFit(Fit a, Fit b) {
    return a > b ? a : b;
}

// [begin acquire]
static Fit toFit(VkResult result, const char* call) {
    // It is an error code, but it only means that the window has changed.
    if (result == VK_ERROR_OUT_OF_DATE_KHR) {
        return fitOutOfDate;
    }
    check(result, call);
    return result == VK_SUBOPTIMAL_KHR ? fitSuboptimal : fitGood;
}

Acquired acquireImage(const Gpu* gpu, const Swapchain* swapchain, VkSemaphore semaphore, VkFence fence) {
    const uint64_t noTimeout = UINT64_MAX;
    uint32_t index = 0;
    const VkResult result =
        vkAcquireNextImageKHR(gpu->device, swapchain->handle, noTimeout, semaphore, fence, &index);
    return (Acquired){.fit = toFit(result, "vkAcquireNextImageKHR"), .index = index};
}
// [end acquire]

// [begin present]
Fit presentImage(const Gpu* gpu, const Swapchain* swapchain, uint32_t index, VkSemaphore drawn) {
    const VkPresentInfoKHR presentInfo = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = drawn != VK_NULL_HANDLE ? 1 : 0,
        .pWaitSemaphores = &drawn,
        .swapchainCount = 1,
        .pSwapchains = &swapchain->handle,
        .pImageIndices = &index,
    };
    return toFit(vkQueuePresentKHR(gpu->presentQueue, &presentInfo), "vkQueuePresentKHR");
}
// [end present]

// [begin stale]
bool isStale(const Swapchain* swapchain, Fit fit, VkExtent2D windowPixels) {
    // On a rotated display, every frame is reported as suboptimal, and a new swapchain would not help.
    const bool couldBeBetter = fit == fitSuboptimal && !swapchain->plan.displayRotates;
    // Wayland never reports a resize, so we compare the sizes ourselves.
    return fit == fitOutOfDate || couldBeBetter || !sameSize(windowPixels, swapchain->windowPixels);
}
// [end stale]

VkFence borrowFence(VkDevice device) {
    const VkFenceCreateInfo createInfo = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence fence = VK_NULL_HANDLE;
    check(vkCreateFence(device, &createInfo, NULL, &fence), "vkCreateFence");
    return fence;
}

void waitForBorrowedFence(VkDevice device, VkFence fence) {
    check(vkWaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX), "vkWaitForFences");
}

static void recordBorrowedBarrier(VkCommandBuffer commands, const VkImageMemoryBarrier2* barrier) {
    const VkDependencyInfo dependency = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
        .imageMemoryBarrierCount = 1,
        .pImageMemoryBarriers = barrier,
    };
    vkCmdPipelineBarrier2(commands, &dependency);
}

void prepareToClear(VkCommandBuffer commands, VkImage image) {
    // The clear must not write before the layout has changed. The CPU has already waited for the image.
    const VkImageMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .dstStageMask = VK_PIPELINE_STAGE_2_CLEAR_BIT,
        .dstAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
        .image = image,
        .subresourceRange = wholeColorImage,
    };
    recordBorrowedBarrier(commands, &barrier);
}

void prepareToPresent(VkCommandBuffer commands, VkImage image) {
    // The layout must not change before the clear has written. The CPU waits for both before it presents.
    const VkImageMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_CLEAR_BIT,
        .srcAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
        .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
        .image = image,
        .subresourceRange = wholeColorImage,
    };
    recordBorrowedBarrier(commands, &barrier);
}
