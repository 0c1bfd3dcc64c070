#include "07_commands/commands.hpp"
#include "07_commands/presentation.hpp"
#include "08_synchronization/spiral.hpp"
#include "08_synchronization/sync.hpp"
#include "common/clock.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

using namespace steps;

namespace {

struct Experiment {
    Hazard unguarded = Hazard::none;
    bool idleWait = false;
};

/// Draws until the swapchain is stale or the run is over.
void drawFrames(const Gpu& gpu, Window& window, const Swapchain& swapchain, Clock& clock,
                Experiment experiment) {
    // [begin objects]
    const Spiral spiral{gpu.device, swapchain.plan.format.format, experiment.unguarded};
    const Commands commands = createCommands(gpu);
    const vk::raii::Fence finished = createSignaledFence(gpu.device);
    const vk::raii::Semaphore imageReady = gpu.device.createSemaphore({});
    // One semaphore for each image. We know that the display has finished with a semaphore only when we
    // acquire its image again.
    const std::vector<vk::raii::Semaphore> imageDrawn = createSemaphores(gpu.device, swapchain.images.size());
    const IdleGuard idle{gpu.device};
    // [end objects]

    // [begin frame]
    Fit fit = Fit::good;
    while (window.isOpen() && !clock.finished() && !isStale(swapchain, fit, window.pixelSize())) {
        // The last frame has to be done with the command buffer and with imageReady.
        waitForFence(gpu.device, *finished);
        const Acquired acquired = acquireImage(swapchain, *imageReady, {});
        if (acquired.fit == Fit::outOfDate) {
            return;
        }

        const vk::Image image = swapchain.images[acquired.index];
        commands.pool.reset();
        recordOnce(commands.buffer, [&](const vk::raii::CommandBuffer& buffer) {
            recordAcquireBarrier(buffer, image, Spiral::targetUse);
            spiral.record(buffer, image, swapchain.plan.extent, clock.seconds());
            recordPresentBarrier(buffer, image, Spiral::targetUse);
        });

        const FrameSubmission submission{
            .commands = *commands.buffer,
            .stages = Spiral::targetUse.stages,
            .imageReady = *imageReady,
            .imageDrawn = *imageDrawn[acquired.index],
            .finished = *finished,
        };
        gpu.device.resetFences(*finished);
        submitFrame(gpu.graphicsQueue, submission);
        if (experiment.idleWait) {
            gpu.device.waitIdle();
        }

        fit =
            std::max(acquired.fit, presentImage(gpu, swapchain, acquired.index, *imageDrawn[acquired.index]));
        if (fit != Fit::outOfDate) {
            clock.tick();
        }
        window.pollEvents();
    }
    // [end frame]
}

void run(const Options& options, Findings& findings, Experiment experiment) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const SwapchainRequest request{.usage = vk::ImageUsageFlagBits::eTransferDst};

    Clock clock{options.frames};
    const Stopwatch stopwatch;
    std::optional<Swapchain> swapchain;
    while (!clock.finished()) {
        swapchain = waitForSwapchain(gpu, window, request, std::move(swapchain));
        if (!swapchain) {
            break;
        }
        drawFrames(gpu, window, *swapchain, clock, experiment);
    }
    fmt::print("{} frames in {:.0f} ms\n", clock.frames(), stopwatch.milliseconds());
}

} // namespace

int main(int argc, char** argv) {
    const std::map<std::string, Hazard> hazards{
        {"", Hazard::none},
        {"read-after-write", Hazard::readAfterWrite},
        {"write-after-read", Hazard::writeAfterRead},
        {"write-after-write", Hazard::writeAfterWrite},
    };
    std::string leaveOut;
    bool idleWait = false;
    const std::vector<Flag> flags{
        {"--leave-out",
         &leaveOut,
         "Leave out the barrier against this hazard; see it with --validation strict",
         {"read-after-write", "write-after-read", "write-after-write"}},
        {"--idle-wait", &idleWait, "Wait for the whole device in every frame, to measure the cost"},
    };
    const Program program{
        .summary = "Draws a spiral in which every step has to wait for the one before.",
        .flags = flags,
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        run(options, findings, {.unguarded = hazards.at(leaveOut), .idleWait = idleWait});
    });
}
