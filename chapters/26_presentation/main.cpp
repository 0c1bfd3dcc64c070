#include "14_graphics_pipeline/rendering.hpp"
#include "26_presentation/test_card.hpp"
#include "common/input.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <thread>

using namespace steps;

namespace {

struct Choices {
    Pacing pacing;
    std::string color = "srgb";
    bool preRotate = true;
    bool transparent = false;
    std::uint32_t delay = 0;
};

EncodedFormat chooseColor(const Gpu& gpu, const std::string& color) {
    const Encoding wanted = color == "hdr10"   ? Encoding::hdr10
                            : color == "unorm" ? Encoding::srgbByShader
                                               : Encoding::srgbByFormat;
    const EncodedFormat chosen = chooseEncodedFormat(querySurface(gpu).formats, wanted);
    if (chosen.encoding != wanted) {
        logNotice(
            fmt::format("this surface has no format for --color {}, so it gets an ordinary one.", color));
    }
    fmt::print("Format: {}, in {}\n", vk::to_string(chosen.format.format),
               vk::to_string(chosen.format.colorSpace));
    return chosen;
}

void run(const Options& options, Findings& findings, const Choices& choices) {
    if (choices.transparent && !options.headless) {
        askForTransparentWindow();
    }
    Window window{options};
    const Input input{window.handle(), options.switches, Mouse::unused};
    const Gpu gpu{options, findings, &window, {.instanceExtensions = colorSpaceExtensions()}};
    const EncodedFormat format = chooseColor(gpu, choices.color);
    const auto transparency = choices.transparent
                                  ? chooseTransparency(querySurface(gpu).capabilities.supportedCompositeAlpha)
                                  : std::nullopt;
    if (choices.transparent && !transparency) {
        logNotice("this surface can only be opaque.");
    }

    // [begin amend]
    SwapchainPlan planned;
    Pacing paced;
    const auto amend = [&](SwapchainPlan& plan, const SurfaceSupport& support) {
        plan.presentMode = choosePacedMode(support.presentModes, choices.pacing);
        plan.compositeAlpha = transparency.value_or(plan.compositeAlpha);
        if (choices.preRotate) {
            planPreRotation(plan, support.capabilities);
        }
        planned = plan;
        paced = choices.pacing;
    };
    FrameLoop loop{gpu,
                   window,
                   {.swapchain = {.format = format.format, .amend = amend},
                    .use = colorTarget,
                    .frameLimit = options.frames}};
    // [end amend]
    const TestCard card{gpu, loop.format(), format.encoding};

    const auto resize = [&](vk::Extent2D) {
        fmt::print("Present mode: {}\n", vk::to_string(planned.presentMode));
    };
    // [begin draw]
    const auto draw = [&](const Frame& frame) {
        std::this_thread::sleep_for(std::chrono::milliseconds{choices.delay});
        card.record(frame, planned, transparency ? 0.5f : 1);
        if (choices.pacing != paced) {
            loop.replan();
        }
    };
    // [end draw]
    loop.run({.resize = resize, .draw = draw});
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Draws a test card, in any present mode and color space.",
        .flags = {{"--color",
                   &choices.color,
                   "Who encodes the light, and how (default srgb)",
                   {"srgb", "unorm", "hdr10"}},
                  {"--transparent", &choices.transparent, "Let the desktop show through the background"},
                  {"--delay", &choices.delay, "Make each frame take this many milliseconds longer"}},
        .switches = {{'V', "vsync", &choices.pacing.vsync, "Let the display hold the program back"},
                     {'T', "tearing", &choices.pacing.tearing,
                      "Let a frame take over in the middle of a refresh"},
                     {'R', "pre-rotate", &choices.preRotate,
                      "Turn the picture ourselves, from the next swapchain on"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
