#include "43_vulkan_1_4/fenced_loop.hpp"

#include "08_synchronization/sync.hpp"
#include "43_vulkan_1_4/techniques.hpp"

#include <algorithm>

namespace steps {

// [begin present]
Fit presentWithFence(const Gpu& gpu, const Swapchain& swapchain, std::uint32_t index, vk::Semaphore drawn,
                     vk::Fence released) {
    const vk::SwapchainPresentFenceInfoKHR fences{.swapchainCount = 1, .pFences = &released};
    try {
        const vk::Result result = gpu.presentQueue.presentKHR({
            .pNext = &fences,
            .waitSemaphoreCount = 1,
            .pWaitSemaphores = &drawn,
            .swapchainCount = 1,
            .pSwapchains = &*swapchain.handle,
            .pImageIndices = &index,
        });
        return result == vk::Result::eSuboptimalKHR ? Fit::suboptimal : Fit::good;
    } catch (const vk::OutOfDateKHRError&) {
        // The present still counts as queued: it waits for the semaphore, and signals the fence.
        return Fit::outOfDate;
    }
}
// [end present]

FencedLoop::FencedLoop(const Gpu& gpu, Window& window, const FrameLoopSettings& settings)
    : gpu_{gpu}, window_{window}, settings_{settings}, clock_{settings.frameLimit} {
    while (slots_.size() < std::max(settings.framesInFlight, 1u)) {
        slots_.push_back({
            .commands = createCommands(gpu),
            .imageReady = gpu.device.createSemaphore({}),
            .imageDrawn = gpu.device.createSemaphore({}),
            .finished = createSignaledFence(gpu.device),
            .released = createSignaledFence(gpu.device),
        });
    }
}

// [begin run]
void FencedLoop::waitForSlots() const {
    for (const Slot& slot : slots_) {
        waitForFence(gpu_.device, *slot.finished);
        waitForFence(gpu_.device, *slot.released);
    }
}

void FencedLoop::run(const FrameCallbacks& callbacks) {
    // After an exception, a fence that we have reset may never be signaled. An idle wait is all that is left.
    const IdleGuard idle{gpu_.device};

    Fit fit = Fit::good;
    while (window_.isOpen() && !clock_.finished()) {
        if (!swapchain_ || isStale(*swapchain_, fit, window_.pixelSize())) {
            waitForSlots(); // The old swapchain may be destroyed once all its presents have signaled.
            swapchain_ = waitForSwapchain(gpu_, window_, settings_.swapchain, std::move(swapchain_));
            if (swapchain_ && callbacks.resize) {
                callbacks.resize(swapchain_->plan.extent);
            }
        }
        if (swapchain_) {
            fit = drawFrame(*swapchain_, callbacks);
        }
        window_.pollEvents();
    }
    waitForSlots();
}
// [end run]

Fit FencedLoop::drawFrame(const Swapchain& swapchain, const FrameCallbacks& callbacks) {
    const Slot& slot = slots_[nextSlot_];
    waitForFence(gpu_.device, *slot.finished);
    const Acquired acquired = acquireImage(swapchain, *slot.imageReady, {});
    if (acquired.fit == Fit::outOfDate) {
        return Fit::outOfDate;
    }

    const Frame frame{
        .commands = slot.commands.buffer,
        .image = swapchain.images[acquired.index],
        .view = *swapchain.views[acquired.index],
        .extent = swapchain.plan.extent,
        .slot = nextSlot_,
        .seconds = clock_.seconds(),
    };
    slot.commands.pool.reset();
    const auto record = [&](const vk::raii::CommandBuffer& commands) {
        recordAcquireBarrier(commands, frame.image, settings_.use);
        callbacks.draw(frame);
        recordPresentBarrier(commands, frame.image, settings_.use);
    };
    recordOnce(frame.commands, std::cref(record));

    // [begin submit]
    // We must not signal imageDrawn again while this slot's last present may still be waiting for it.
    waitForFence(gpu_.device, *slot.released);
    gpu_.device.resetFences({*slot.finished, *slot.released});
    submitFrame(gpu_.graphicsQueue, {.commands = *frame.commands,
                                     .stages = settings_.use.stages,
                                     .imageReady = *slot.imageReady,
                                     .imageDrawn = *slot.imageDrawn,
                                     .finished = *slot.finished});
    const Fit presented = presentWithFence(gpu_, swapchain, acquired.index, *slot.imageDrawn, *slot.released);
    // [end submit]

    nextSlot_ = (nextSlot_ + 1) % slots_.size();
    if (presented != Fit::outOfDate) {
        clock_.tick();
    }
    return std::max(acquired.fit, presented);
}

void runFrames(const Gpu& gpu, Window& window, const FrameLoopSettings& settings,
               const FrameCallbacks& callbacks) {
    if (hasPresentFences(gpu)) {
        FencedLoop{gpu, window, settings}.run(callbacks);
    } else {
        FrameLoop{gpu, window, settings}.run(callbacks);
    }
}

} // namespace steps
