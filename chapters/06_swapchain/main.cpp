#include "06_swapchain/swapchain.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void printChoice(std::string_view what, std::string_view choice, std::string_view why) {
    fmt::print("{:<16} {:<14} {}\n", what, choice, why);
}

void printChoices(const Swapchain& swapchain, const SurfaceSupport& support, bool vsync) {
    const SwapchainPlan& plan = swapchain.plan;
    const vk::SurfaceCapabilitiesKHR& offered = support.capabilities;
    const std::string most =
        offered.maxImageCount == 0 ? "any number" : std::to_string(offered.maxImageCount);

    printChoice("Extent", fmt::format("{}x{}", plan.extent.width, plan.extent.height),
                dictatesExtent(offered) ? "the surface dictates it" : "the surface leaves it to us");
    printChoice("Images", std::to_string(swapchain.images.size()),
                fmt::format("we asked for {}; it allows from {} to {}", plan.minImageCount,
                            offered.minImageCount, most));
    printChoice("Format", vk::to_string(plan.format.format),
                fmt::format("the nearest to 8-bit sRGB of {} offered", support.formats.size()));
    printChoice("Color space", vk::to_string(plan.format.colorSpace), "offered as a pair with the format");
    printChoice("Present mode", vk::to_string(plan.presentMode),
                vsync ? "vsync was asked for" : "the least waiting that is offered");
    printChoice("Composite alpha", vk::to_string(plan.compositeAlpha),
                "out of " + vk::to_string(offered.supportedCompositeAlpha));
    printChoice("Transform", vk::to_string(plan.transform),
                plan.displayRotates ? "the display turns our pictures" : "it is the display's own");
    if (plan.sharingFamilies.empty()) {
        printChoice("Sharing", "Exclusive", "one family draws and presents");
    } else {
        printChoice("Sharing", "Concurrent", "one family draws and another presents");
    }
    printChoice("Views", std::to_string(swapchain.views.size()), "one for each image");
}

// [begin run]
void run(const Options& options, Findings& findings, bool vsync) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    if (const std::optional<Swapchain> swapchain = waitForSwapchain(gpu, window, {.vsync = vsync})) {
        printChoices(*swapchain, querySurface(gpu), vsync);
    }
}
// [end run]

} // namespace

int main(int argc, char** argv) {
    bool noVsync = false;
    const std::vector<Flag> flags{
        {"--no-vsync", &noVsync, "Prefer a present mode that does not wait for the display"},
    };
    const Program program{
        .summary = "Creates a swapchain, and explains each choice.",
        .output = Output::surface,
        .flags = flags,
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, !noVsync); });
}
