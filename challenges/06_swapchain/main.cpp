#include "challenge/thrift.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void printPlan(const char* title, const SwapchainPlan& plan) {
    fmt::print("{}: at least {} images of {}x{}\n", title, plan.minImageCount, plan.extent.width,
               plan.extent.height);
}

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    std::optional<Swapchain> first = waitForSwapchain(gpu, window, {});
    if (!first) {
        return;
    }
    // The user has turned vsync off, and that takes a new swapchain.
    const SwapchainPlan plan =
        planSwapchain(querySurface(gpu), window.pixelSize(), gpu.families, {.vsync = false});
    if (hasArea(plan.extent)) {
        printPlan("Wanted", plan);
        const Swapchain second = createWithinMemory(gpu, plan, std::move(first));
        printPlan("Got", second.plan);
    }
}

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Replaces a swapchain, and asks for less where memory runs out.",
                          .output = Output::surface};
    return program.run(argc, argv, run);
}
