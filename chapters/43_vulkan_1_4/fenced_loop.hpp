// Chapter 09's frame loop, for a GPU with present fences.
#pragma once

#include "09_frame_loop/frame_loop.hpp"

namespace steps {

/// Like presentImage. `released` has to be unsignaled. It is signaled once `drawn` may be reused or
/// destroyed, even where the swapchain is out of date.
Fit presentWithFence(const Gpu& gpu, const Swapchain& swapchain, std::uint32_t index, vk::Semaphore drawn,
                     vk::Fence released);

/// The window and the GPU have to outlive it.
class FencedLoop {
public:
    FencedLoop(const Gpu& gpu, Window& window, const FrameLoopSettings& settings);

    /// As FrameLoop::run. Before a resize, it waits only for its own frames, and not for the whole device.
    void run(const FrameCallbacks& callbacks);

private:
    // [begin slot]
    /// All that one frame in flight uses. Nothing is indexed by the swapchain's image any more.
    struct Slot {
        Commands commands;
        vk::raii::Semaphore imageReady;
        vk::raii::Semaphore imageDrawn;
        /// The submission signals this one. The commands and imageReady may then be reused.
        vk::raii::Fence finished;
        /// The present signals this one. imageDrawn may then be reused.
        vk::raii::Fence released;
    };
    // [end slot]

    void waitForSlots() const;
    Fit drawFrame(const Swapchain& swapchain, const FrameCallbacks& callbacks);

    const Gpu& gpu_;
    Window& window_;
    FrameLoopSettings settings_;
    Clock clock_;
    std::vector<Slot> slots_;
    std::size_t nextSlot_ = 0;
    std::optional<Swapchain> swapchain_;
};

/// Runs a FencedLoop if the GPU has present fences, and otherwise a FrameLoop. Set the swapchain's format in
/// `settings`, since pipelines have to be built for it first.
void runFrames(const Gpu& gpu, Window& window, const FrameLoopSettings& settings,
               const FrameCallbacks& callbacks);

} // namespace steps
