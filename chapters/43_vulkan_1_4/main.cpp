#include "01_instance/instance.hpp"
#include "19_textures/boat.h"
#include "22_blending/blending.hpp"
#include "25_render_passes/separate_passes.hpp"
#include "43_vulkan_1_4/fenced_loop.hpp"
#include "43_vulkan_1_4/general_passes.hpp"
#include "43_vulkan_1_4/local_read.hpp"
#include "43_vulkan_1_4/poster.hpp"
#include "43_vulkan_1_4/techniques.hpp"
#include "43_vulkan_1_4/vulkan_profile.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

struct Choices {
    std::string without;
    bool report = false;
    bool boat = false;
    PosterLook look;
};

void printReport(const Gpu& gpu) {
    const VulkanProfile profile = guaranteesOfVulkan14();
    const std::vector<std::string> unmet = findUnmet(profile, gpu.physicalDevice, gpu.info);
    fmt::print("This GPU has Vulkan {}.\n", versionText(gpu.info.apiVersion));
    fmt::print("{} ({} features, {} limits): {}\n", profile.name, profile.features.size(),
               profile.limits.size(), unmet.empty() ? "supported" : "not supported");
    for (const std::string& line : unmet) {
        fmt::print("  {}\n", line);
    }
    const auto row = [](const char* name, const char* kind, bool isOn) {
        fmt::print("{:<18}{:<18}{}\n", name, kind, isOn ? "on" : "off");
    };
    row("local read", "required by 1.4", gpu.has(localRead));
    row("host image copy", "optional in 1.4", gpu.has(hostImageCopy));
    row("shader objects", "an extension", gpu.has(shaderObjects));
    row("unified layouts", "an extension", gpu.has(unifiedLayouts));
    row("present fences", "an extension", hasPresentFences(gpu));
}

void run(const Options& options, Findings& findings, const Choices& choices) {
    Window window{options};
    Input input{window.handle(), options.switches};
    const Gpu gpu{options, findings, &window, askForTechniques(choices.without)};
    if (choices.report) {
        printReport(gpu);
        return;
    }
    reportFallbacks(gpu, choices.without);

    const vk::SurfaceFormatKHR target = chooseFormat(querySurface(gpu).formats);
    const FrameLoopSettings settings{
        .swapchain = {.format = target}, .use = blendTarget, .frameLimit = options.frames};

    if (choices.boat) {
        Picture boat{.width = boatSide, .height = boatSide};
        boat.bytes.resize(4 * boat.width * boat.height);
        paintBoat(boat.bytes.data());
        const Poster poster{gpu, target.format, boat};
        OrbitCamera camera{.distance = 2.9f};
        const auto draw = [&](const Frame& frame) {
            camera.follow(input.takeMotion());
            poster.record(frame, camera, choices.look);
        };
        runFrames(gpu, window, settings, {.draw = draw});
        return;
    }

    // `passes` is any of the three classes below. They have the same functions, and draw the same picture.
    const auto showCourtyard = [&](auto&& passes) {
        OrbitCamera camera{.target = {0, -0.7f, 0}, .yaw = 28, .pitch = 36, .distance = 12};
        const auto draw = [&](const Frame& frame) {
            camera.follow(input.takeMotion());
            passes.record(frame, camera, /*lampCount=*/96);
        };
        runFrames(gpu, window, settings,
                  {.resize = [&](vk::Extent2D extent) { passes.resize(extent); }, .draw = draw});
    };
    // [begin choose]
    if (canUseLocalRead(gpu)) {
        showCourtyard(LocalReadPass{gpu, target.format, settings.framesInFlight});
    } else if (gpu.has(unifiedLayouts)) {
        showCourtyard(GeneralPasses{gpu, target.format, settings.framesInFlight});
    } else {
        showCourtyard(SeparatePasses{gpu, target.format, settings.framesInFlight});
    }
    // [end choose]
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Draws two earlier scenes again, with Vulkan 1.4 and three extensions.",
        .flags = {{"--boat", &choices.boat, "Draw chapter 19's boat, and not chapter 25's courtyard"},
                  {"--without", &choices.without, "Do without one technique, or all", techniqueNames()},
                  {"--report", &choices.report, "Print what the GPU has, and draw nothing"}},
        .switches = {{'C', "cull", &choices.look.oneSided, "Cull the back of the boat"},
                     {'G', "glow", &choices.look.glows, "Add the boat to the background"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
