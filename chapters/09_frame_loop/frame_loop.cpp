#include "09_frame_loop/frame_loop.hpp"

#include "08_synchronization/sync.hpp"

#include <algorithm>

namespace steps {

// [begin slots]
FrameLoop::FrameLoop(const Gpu& gpu, Window& window, const FrameLoopSettings& settings)
    : gpu_{gpu}, window_{window}, settings_{settings},
      format_{settings.swapchain.format.value_or(chooseFormat(querySurface(gpu).formats))},
      clock_{settings.frameLimit} {
    // Pipelines are built for this format, so every later swapchain has to keep it.
    settings_.swapchain.format = format_;
    while (slots_.size() < std::max(settings.framesInFlight, 1u)) {
        slots_.push_back({
            .commands = createCommands(gpu),
            .imageReady = gpu.device.createSemaphore({}),
            .finished = createSignaledFence(gpu.device),
        });
    }
}
// [end slots]

// [begin run]
void FrameLoop::run(const FrameCallbacks& callbacks) {
    // Our caller is about to destroy what the last frames are still using.
    const IdleGuard idle{gpu_.device};

    Fit fit = Fit::good;
    while (window_.isOpen() && !clock_.finished()) {
        if (!swapchain_ || isStale(*swapchain_, fit, window_.pixelSize())) {
            replaceSwapchain(callbacks);
        }
        if (swapchain_) {
            fit = drawFrame(*swapchain_, callbacks);
        }
        window_.pollEvents();
    }
}
// [end run]

// [begin replace]
void FrameLoop::replaceSwapchain(const FrameCallbacks& callbacks) {
    // Frames in flight still use the old images and semaphores. Resizing is rare enough for an idle wait.
    gpu_.device.waitIdle();
    swapchain_ = waitForSwapchain(gpu_, window_, settings_.swapchain, std::move(swapchain_));
    if (!swapchain_) {
        return; // The window was closed while it had no area.
    }
    // The number of images may have changed.
    imageDrawn_ = createSemaphores(gpu_.device, swapchain_->images.size());
    if (callbacks.resize) {
        callbacks.resize(swapchain_->plan.extent);
    }
}
// [end replace]

Fit FrameLoop::drawFrame(const Swapchain& swapchain, const FrameCallbacks& callbacks) {
    // [begin acquire]
    const Slot& slot = slots_[nextSlot_];
    waitForFence(gpu_.device, *slot.finished);

    const Acquired acquired = acquireImage(swapchain, *slot.imageReady, {});
    if (acquired.fit == Fit::outOfDate) {
        // Nothing will be submitted, so the fence has to stay signaled for the next try.
        return Fit::outOfDate;
    }
    // [end acquire]

    // [begin record]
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
    // Without std::cref, std::function would copy the lambda to the heap in every frame.
    recordOnce(frame.commands, std::cref(record));
    // [end record]

    // [begin submit]
    const vk::Semaphore imageDrawn = *imageDrawn_[acquired.index];
    const FrameSubmission submission{
        .commands = *frame.commands,
        .stages = settings_.use.stages,
        .imageReady = *slot.imageReady,
        .imageDrawn = imageDrawn,
        .finished = *slot.finished,
    };
    gpu_.device.resetFences(*slot.finished);
    submitFrame(gpu_.graphicsQueue, submission);
    nextSlot_ = (nextSlot_ + 1) % slots_.size();

    const Fit presented = presentImage(gpu_, swapchain, acquired.index, imageDrawn);
    if (presented != Fit::outOfDate) {
        clock_.tick();
    }
    return std::max(acquired.fit, presented);
    // [end submit]
}

} // namespace steps
