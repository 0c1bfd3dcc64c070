#include "22_blending/blending.hpp"
#include "27_storage_buffers/addresses.hpp"
#include "27_storage_buffers/features.hpp"
#include "27_storage_buffers/spark_renderer.hpp"
#include "common/log.hpp"
#include "common/program.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

using namespace steps;

namespace {

struct Choices {
    OrbitCamera camera{.target = {0.4f, -0.8f, 0}, .distance = 14};
    std::string pick;
};

void run(const Options& options, Findings& findings, Choices& choices) {
    std::optional<glm::uvec2> pixel;
    if (!choices.pick.empty()) {
        pixel = parsePixel(choices.pick, options.size);
    }
    Window window{options};
    Input input{window.handle(), options.switches};
    // [begin device]
    const Gpu gpu{options, findings, &window, {.required = {bufferAddresses}, .optional = {fragmentStores}}};
    // [end device]
    FrameLoop loop{gpu, window, {.use = blendTarget, .frameLimit = options.frames}};

    const std::vector<Shell> shells = makeShells();
    const AddressedBuffer shellBuffer =
        uploadAddressedBuffer(gpu, std::as_bytes(std::span{shells}), sparkReaders);
    const std::vector<Spark> sparks = makeSparks(shellBuffer.address);
    SparkMotion motion{gpu, sparks};

    std::optional<Picker> picker;
    if (pixel && gpu.has(fragmentStores)) {
        picker.emplace(gpu, *pixel, sparks.size());
    } else if (pixel) {
        logNotice("this GPU lacks fragmentStoresAndAtomics, so --pick is left out.");
    }
    const SparkRenderer renderer{gpu, loop.format(), motion, picker ? &*picker : nullptr};

    const auto draw = [&](const Frame& frame) {
        choices.camera.follow(input.takeMotion());
        motion.record(frame.commands, frame.seconds);
        renderer.record(frame, choices.camera);
    };
    loop.run({.draw = draw});

    if (loop.framesPresented() > 0) {
        fmt::print("The last frame drew {} of {} sparks.\n", motion.downloadLiving().size(), sparks.size());
        if (picker) {
            fmt::print("Sparks at {}: [{}]\n", choices.pick, fmt::join(picker->download(), " "));
        }
    }
}

} // namespace

int main(int argc, char** argv) {
    Choices choices;
    const Program program{
        .summary = "Draws fireworks, whose sparks the GPU moves and counts by itself.",
        .flags = withCameraFlags(choices.camera, {{"--pick", &choices.pick,
                                                   "At the end, list the sparks that touch the pixel X,Y"}}),
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, choices); });
}
