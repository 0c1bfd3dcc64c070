#include "07_commands/borrowed.hpp"
#include "07_commands/clear.hpp"
#include "07_commands/commands.hpp"
#include "07_commands/presentation.hpp"
#include "common/clock.hpp"
#include "common/program.hpp"

#include <algorithm>

using namespace steps;

namespace {

// [begin reuse]
/// Three ways to get an empty command buffer for each frame.
void execute(const Gpu& gpu, const Commands& commands, std::string_view reuse, const Recorder& record) {
    if (reuse == "none") {
        runOnce(gpu, record);
        return;
    }
    if (reuse == "buffer") {
        commands.buffer.reset();
    } else {
        commands.pool.reset();
    }
    recordOnce(commands.buffer, record);
    submitAndWait(gpu, commands.buffer);
}
// [end reuse]

// [begin frame]
Fit drawFrame(const Gpu& gpu, const Swapchain& swapchain, const Commands& commands, std::string_view reuse,
              Color color) {
    const BorrowedFence imageReady{gpu.device};
    const Acquired acquired = acquireImage(swapchain, {}, imageReady.handle());
    if (acquired.fit == Fit::outOfDate) {
        return Fit::outOfDate;
    }
    imageReady.wait();

    const vk::Image image = swapchain.images[acquired.index];
    execute(gpu, commands, reuse, [&](const vk::raii::CommandBuffer& buffer) {
        const Label label{buffer, "paint the window"};
        prepareToClear(buffer, image);
        recordClear(buffer, image, color);
        prepareToPresent(buffer, image);
    });
    return std::max(acquired.fit, presentImage(gpu, swapchain, acquired.index, {}));
}
// [end frame]

void run(const Options& options, Findings& findings, std::string_view reuse) {
    Window window{options};
    const Gpu gpu{options, findings, &window};

    // [begin loop]
    // A single buffer may be reset only where its pool allows that.
    const Commands commands = reuse == "buffer"
                                  ? createCommands(gpu, vk::CommandPoolCreateFlagBits::eResetCommandBuffer)
                                  : createCommands(gpu);
    const SwapchainRequest request{.usage = vk::ImageUsageFlagBits::eTransferDst};
    std::optional<Swapchain> swapchain = waitForSwapchain(gpu, window, request);
    // Even if an exception ends this scope, the GPU may still be using the last image, so we wait for it.
    const IdleGuard idle{gpu.device};

    Clock clock{options.frames};
    while (swapchain && window.isOpen() && !clock.finished()) {
        const Fit fit = drawFrame(gpu, *swapchain, commands, reuse, rainbow(0.55 + clock.seconds() / 8));
        if (fit != Fit::outOfDate) {
            clock.tick();
        }
        window.pollEvents();
        if (isStale(*swapchain, fit, window.pixelSize())) {
            gpu.device.waitIdle();
            swapchain = waitForSwapchain(gpu, window, request, std::move(swapchain));
        }
    }
    // [end loop]
}

} // namespace

int main(int argc, char** argv) {
    std::string reuse = "pool";
    const std::vector<Flag> flags{
        {"--reuse", &reuse, "What to reset for each frame (default pool)", {"pool", "buffer", "none"}},
    };
    const Program program{
        .summary = "Fills the window with a changing color.",
        .flags = flags,
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, reuse); });
}
