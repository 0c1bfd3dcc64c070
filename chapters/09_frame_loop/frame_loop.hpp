#pragma once

#include "07_commands/commands.hpp"
#include "07_commands/presentation.hpp"
#include "08_synchronization/barriers.hpp"
#include "common/clock.hpp"

#include <functional>
#include <optional>
#include <vector>

namespace steps {

// [begin frame]
/// What a chapter needs to record one frame. The image is already in the layout that it asked for.
struct Frame {
    const vk::raii::CommandBuffer& commands;
    vk::Image image;
    vk::ImageView view;
    vk::Extent2D extent;
    /// Which frame in flight this is. Use it to index per-frame resources: the GPU has finished with those of
    /// this slot.
    std::size_t slot = 0;
    double seconds = 0;
};

struct FrameLoopSettings {
    SwapchainRequest swapchain;
    /// What the frames do to the swapchain image.
    ImageUse use;
    std::uint32_t framesInFlight = 2;
    std::optional<std::uint32_t> frameLimit;
};

struct FrameCallbacks {
    /// Called before the first frame and with each new swapchain, while the GPU is idle. It may be left out.
    std::function<void(vk::Extent2D)> resize;
    std::function<void(const Frame&)> draw;
};
// [end frame]

/// Chapters 06 to 09 in one place. The window and the GPU have to outlive it.
class FrameLoop {
public:
    FrameLoop(const Gpu& gpu, Window& window, const FrameLoopSettings& settings);

    /// The same for every swapchain that this loop makes.
    [[nodiscard]] vk::Format format() const { return format_.format; }
    [[nodiscard]] std::size_t framesInFlight() const { return slots_.size(); }
    [[nodiscard]] std::uint64_t framesPresented() const { return clock_.frames(); }

    /// Draws until the window is closed or the frame limit is reached. However it ends, the GPU is idle
    /// afterward.
    void run(const FrameCallbacks& callbacks);
    /// Has the swapchain replaced before the next frame, as if the window had been resized.
    void replan() {
        if (swapchain_) {
            swapchain_->windowPixels = vk::Extent2D{};
        }
    }

private:
    // [begin ownership]
    /// What one frame in flight uses. The CPU may reuse all of it once the slot's fence is signaled.
    struct Slot {
        Commands commands;
        vk::raii::Semaphore imageReady;
        vk::raii::Fence finished;
    };

    std::vector<Slot> slots_;
    std::size_t nextSlot_ = 0;

    std::optional<Swapchain> swapchain_;
    /// One for each image, not for each slot: no fence tells us when the display is done with one.
    std::vector<vk::raii::Semaphore> imageDrawn_;
    // [end ownership]

    const Gpu& gpu_;
    Window& window_;
    FrameLoopSettings settings_;
    vk::SurfaceFormatKHR format_;
    Clock clock_;

    void replaceSwapchain(const FrameCallbacks& callbacks);
    Fit drawFrame(const Swapchain& swapchain, const FrameCallbacks& callbacks);
};

} // namespace steps
