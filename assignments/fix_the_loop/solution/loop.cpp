#include "fix_the_loop/loop.hpp"

#include "07_commands/commands.hpp"
#include "07_commands/presentation.hpp"
#include "08_synchronization/sync.hpp"
#include "common/error.hpp"

#include <algorithm>
#include <array>

namespace steps {
namespace {

/// What one frame in flight needs.
struct Lane {
    explicit Lane(const Gpu& gpu)
        : commands{createCommands(gpu)}, imageReady{gpu.device.createSemaphore({})},
          finished{createSignaledFence(gpu.device)} {}

    Commands commands;
    vk::raii::Semaphore imageReady;
    vk::raii::Fence finished;
    std::optional<Ticket> ticket;
};

class Loop {
public:
    Loop(const Gpu& gpu, Window& window, Show& show)
        : gpu_{gpu}, window_{window}, show_{show}, lanes_{Lane{gpu}, Lane{gpu}} {}

    void run() {
        // An exception must not destroy what the GPU still uses.
        const IdleGuard idle{gpu_.device};
        Fit fit = Fit::good;
        while (window_.isOpen() && !show_.isOver()) {
            if (!swapchain_ || isStale(*swapchain_, fit, window_.pixelSize())) {
                replaceSwapchain();
            }
            if (swapchain_) {
                fit = drawFrame(*swapchain_);
            }
            window_.pollEvents();
        }
        for (Lane& lane : lanes_) {
            reclaim(lane);
        }
    }

private:
    void replaceSwapchain() {
        gpu_.device.waitIdle();
        swapchain_ = waitForSwapchain(gpu_, window_, show_.request(), std::move(swapchain_));
        imageDrawn_ = createSemaphores(gpu_.device, swapchain_ ? swapchain_->images.size() : 0);
    }

    /// Waits for the lane's last frame, and gives its ticket back.
    void reclaim(Lane& lane) {
        constexpr std::uint64_t fourSeconds = 4'000'000'000;
        if (gpu_.device.waitForFences(*lane.finished, VK_TRUE, fourSeconds) == vk::Result::eTimeout) {
            throw Error{"a frame's fence was not signaled within four seconds. Was it submitted?"};
        }
        if (lane.ticket) {
            show_.retire(*lane.ticket);
            lane.ticket.reset();
        }
    }

    Fit drawFrame(const Swapchain& swapchain) {
        Lane& lane = lanes_.at(framesDrawn_ % lanes_.size());
        reclaim(lane);

        const Acquired acquired = acquireImage(swapchain, *lane.imageReady, {});
        if (acquired.fit == Fit::outOfDate) {
            return acquired.fit;
        }
        // Only now is it certain that a submission will signal the fence again.
        gpu_.device.resetFences(*lane.finished);

        const vk::Image image = swapchain.images[acquired.index];
        lane.commands.pool.reset();
        recordOnce(lane.commands.buffer, [&](const vk::raii::CommandBuffer& commands) {
            recordAcquireBarrier(commands, image, Show::imageUse);
            lane.ticket = show_.record(commands, image, swapchain.plan.extent);
            recordPresentBarrier(commands, image, Show::imageUse);
        });

        const vk::Semaphore imageDrawn = *imageDrawn_[acquired.index];
        submitFrame(gpu_.graphicsQueue, {.commands = *lane.commands.buffer,
                                         .stages = Show::imageUse.stages,
                                         .imageReady = *lane.imageReady,
                                         .imageDrawn = imageDrawn,
                                         .finished = *lane.finished});
        ++framesDrawn_;
        return std::max(acquired.fit, presentImage(gpu_, swapchain, acquired.index, imageDrawn));
    }

    const Gpu& gpu_;
    Window& window_;
    Show& show_;
    std::array<Lane, 2> lanes_;
    std::size_t framesDrawn_ = 0;
    std::optional<Swapchain> swapchain_;
    /// One for each image: only acquiring an image again shows that the display is done with its semaphore.
    std::vector<vk::raii::Semaphore> imageDrawn_;
};

} // namespace

void runLoop(const Gpu& gpu, Window& window, Show& show) {
    Loop{gpu, window, show}.run();
}

} // namespace steps
