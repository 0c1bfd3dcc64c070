// This loop draws the right picture on its author's machine. README.md has what other people say of it.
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
          imageDrawn{gpu.device.createSemaphore({})}, finished{createSignaledFence(gpu.device)} {}

    Commands commands;
    vk::raii::Semaphore imageReady;
    vk::raii::Semaphore imageDrawn;
    vk::raii::Fence finished;
    std::optional<Ticket> ticket;
};

class Loop {
public:
    Loop(const Gpu& gpu, Window& window, Show& show)
        : gpu_{gpu}, window_{window}, show_{show}, lanes_{Lane{gpu}, Lane{gpu}} {}

    void run() {
        replaceSwapchain();
        while (window_.isOpen() && !show_.isOver()) {
            if (drawFrame() != Fit::good) {
                replaceSwapchain();
            }
            window_.pollEvents();
        }
    }

private:
    void replaceSwapchain() {
        gpu_.device.waitIdle();
        const SwapchainPlan plan =
            planSwapchain(querySurface(gpu_), window_.pixelSize(), gpu_.families, show_.request());
        const Swapchain old = std::move(swapchain_);
        swapchain_ = createSwapchain(gpu_, plan, *old.handle);
    }

    /// Gives the ticket of the lane's last frame back, and makes the lane ready for another.
    void reclaim(Lane& lane) {
        if (lane.ticket) {
            show_.retire(*lane.ticket);
            lane.ticket.reset();
        }
        constexpr std::uint64_t fourSeconds = 4'000'000'000;
        if (gpu_.device.waitForFences(*lane.finished, VK_TRUE, fourSeconds) == vk::Result::eTimeout) {
            throw Error{"a frame's fence was not signaled within four seconds. Was it submitted?"};
        }
        gpu_.device.resetFences(*lane.finished);
        lane.commands.pool.reset();
    }

    Fit drawFrame() {
        Lane& lane = lanes_.at(framesDrawn_ % lanes_.size());
        reclaim(lane);

        const Acquired acquired = acquireImage(swapchain_, *lane.imageReady, {});
        if (acquired.fit != Fit::good) {
            return acquired.fit;
        }

        const vk::Image image = swapchain_.images[acquired.index];
        recordOnce(lane.commands.buffer, [&](const vk::raii::CommandBuffer& commands) {
            recordAcquireBarrier(commands, image, Show::imageUse);
            lane.ticket = show_.record(commands, image, swapchain_.plan.extent);
            recordPresentBarrier(commands, image, Show::imageUse);
        });

        submitFrame(gpu_.graphicsQueue, {.commands = *lane.commands.buffer,
                                         .stages = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
                                         .imageReady = *lane.imageReady,
                                         .imageDrawn = *lane.imageDrawn,
                                         .finished = *lane.finished});
        ++framesDrawn_;
        const Fit fit = presentImage(gpu_, swapchain_, acquired.index, *lane.imageDrawn);
        // This made the flicker go away.
        gpu_.graphicsQueue.waitIdle();
        return fit;
    }

    const Gpu& gpu_;
    Window& window_;
    Show& show_;
    std::array<Lane, 2> lanes_;
    std::size_t framesDrawn_ = 0;
    Swapchain swapchain_;
};

} // namespace

void runLoop(const Gpu& gpu, Window& window, Show& show) {
    Loop{gpu, window, show}.run();
}

} // namespace steps
