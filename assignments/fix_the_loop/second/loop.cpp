#include "fix_the_loop/loop.hpp"

#include "07_commands/commands.hpp"
#include "07_commands/presentation.hpp"
#include "08_synchronization/sync.hpp"

#include <algorithm>
#include <list>

namespace steps {
namespace {

struct Frame {
    explicit Frame(const Gpu& gpu)
        : commands{createCommands(gpu, vk::CommandPoolCreateFlagBits::eResetCommandBuffer)},
          imageReady{gpu.device.createSemaphore({})}, finished{gpu.device.createFence({})} {}

    Commands commands;
    vk::raii::Semaphore imageReady;
    vk::raii::Fence finished;
    Ticket ticket{};
};

class Loop {
public:
    Loop(const Gpu& gpu, Window& window, Show& show) : gpu_{gpu}, window_{window}, show_{show} {}

    void run() {
        const IdleGuard idle{gpu_.device};
        Fit fit = Fit::outOfDate;
        while (window_.isOpen() && !show_.isOver()) {
            if (!swapchain_ || isStale(*swapchain_, fit, window_.pixelSize())) {
                drain();
                swapchain_ = waitForSwapchain(gpu_, window_, show_.request(), std::move(swapchain_));
                if (!swapchain_) {
                    break;
                }
                imageDrawn_ = createSemaphores(gpu_.device, swapchain_->images.size());
            }
            retireFinished();
            fit = drawFrame(*swapchain_);
            window_.pollEvents();
        }
        drain();
    }

private:
    void retireOldest() {
        show_.retire(inFlight_.front().ticket);
        gpu_.device.resetFences(*inFlight_.front().finished);
        spare_.splice(spare_.end(), inFlight_, inFlight_.begin());
    }

    /// Blocks only where the show has no ticket left to give.
    void retireFinished() {
        if (inFlight_.size() == Show::mostTickets) {
            waitForFence(gpu_.device, *inFlight_.front().finished);
            retireOldest();
        }
        while (!inFlight_.empty() && inFlight_.front().finished.getStatus() == vk::Result::eSuccess) {
            retireOldest();
        }
    }

    void drain() {
        gpu_.graphicsQueue.waitIdle();
        // No fence covers a present, which may be on another queue and still need its semaphore.
        gpu_.presentQueue.waitIdle();
        while (!inFlight_.empty()) {
            retireOldest();
        }
    }

    Fit drawFrame(const Swapchain& swapchain) {
        if (spare_.empty()) {
            spare_.emplace_back(gpu_);
        }
        Frame& frame = spare_.front();
        const Acquired acquired = acquireImage(swapchain, *frame.imageReady, {});
        // A suboptimal acquire does signal its semaphore, so that frame has to be drawn.
        if (acquired.fit == Fit::outOfDate) {
            return acquired.fit;
        }

        const vk::Image image = swapchain.images[acquired.index];
        // The pool's flag makes beginning the buffer reset it.
        recordOnce(frame.commands.buffer, [&](const vk::raii::CommandBuffer& commands) {
            recordAcquireBarrier(commands, image, Show::imageUse);
            frame.ticket = show_.record(commands, image, swapchain.plan.extent);
            recordPresentBarrier(commands, image, Show::imageUse);
        });

        const vk::Semaphore imageDrawn = *imageDrawn_[acquired.index];
        // This stage takes in the show's clears and copies.
        const vk::PipelineStageFlags waitStage = vk::PipelineStageFlagBits::eTransfer;
        gpu_.graphicsQueue.submit(vk::SubmitInfo{}
                                      .setWaitSemaphores(*frame.imageReady)
                                      .setWaitDstStageMask(waitStage)
                                      .setCommandBuffers(*frame.commands.buffer)
                                      .setSignalSemaphores(imageDrawn),
                                  *frame.finished);
        inFlight_.splice(inFlight_.end(), spare_, spare_.begin());
        return std::max(acquired.fit, presentImage(gpu_, swapchain, acquired.index, imageDrawn));
    }

    const Gpu& gpu_;
    Window& window_;
    Show& show_;
    std::list<Frame> inFlight_;
    std::list<Frame> spare_;
    /// One for each image: only getting an image back shows that the display is done with its semaphore.
    std::vector<vk::raii::Semaphore> imageDrawn_;
    std::optional<Swapchain> swapchain_;
};

} // namespace

void runLoop(const Gpu& gpu, Window& window, Show& show) {
    Loop{gpu, window, show}.run();
}

} // namespace steps
