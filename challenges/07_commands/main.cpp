#include "07_commands/borrowed.hpp"
#include "07_commands/commands.hpp"
#include "07_commands/presentation.hpp"
#include "challenge/counter.hpp"
#include "common/clock.hpp"
#include "common/program.hpp"

#include <algorithm>

using namespace steps;

namespace {

Fit drawFrame(const Gpu& gpu, const Swapchain& swapchain, const Counter& counter, std::uint32_t digit) {
    const BorrowedFence imageReady{gpu.device};
    const Acquired acquired = acquireImage(swapchain, {}, imageReady.handle());
    if (acquired.fit == Fit::outOfDate) {
        return Fit::outOfDate;
    }
    imageReady.wait();
    counter.show(acquired.index, digit);
    return std::max(acquired.fit, presentImage(gpu, swapchain, acquired.index, {}));
}

void run(const Options& options, Findings& findings, std::uint32_t framesPerDigit) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    std::optional<Swapchain> swapchain;
    Counter counter{gpu};
    const IdleGuard idle{gpu.device};

    Clock clock{options.frames};
    Fit fit = Fit::good;
    while (window.isOpen() && !clock.finished()) {
        if (!swapchain || isStale(*swapchain, fit, window.pixelSize())) {
            gpu.device.waitIdle();
            swapchain = waitForSwapchain(gpu, window, {}, std::move(swapchain));
            if (!swapchain) {
                return;
            }
            counter.record(*swapchain);
        }
        fit = drawFrame(gpu, *swapchain, counter,
                        static_cast<std::uint32_t>(clock.frames() / framesPerDigit % 10));
        if (fit != Fit::outOfDate) {
            clock.tick();
        }
        window.pollEvents();
    }
}

} // namespace

int main(int argc, char** argv) {
    std::uint32_t hold = 30;
    const std::vector<Flag> flags{{"--hold", &hold, "For how many frames each digit stays (default 30)"}};
    const Program program{.summary = "Counts from 0 to 9 with commands that are recorded once.",
                          .flags = flags};
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        run(options, findings, std::max(hold, 1u));
    });
}
