#include "11_images/artwork.hpp"
#include "11_images/mosaic.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void run(const Options& options, Findings& findings, bool smooth) {
    // [begin run]
    Window window{options};
    const Gpu gpu{options, findings, &window};
    const FrameLoopSettings settings{
        .swapchain = {.usage = vk::ImageUsageFlagBits::eTransferDst},
        .use = blitTarget,
        .frameLimit = options.frames,
    };
    FrameLoop loop{gpu, window, settings};
    const Mosaic mosaic{gpu, loop.format(), smooth};

    // Copies and blits take the image itself. A shader would take this view, as in the next two chapters.
    const vk::raii::ImageView sunset = createView(gpu, mosaic.image(), Mosaic::sunsetLayer);
    nameObject(gpu.device, *sunset, "sunset");

    fmt::print("Image: {0}x{0} of {1}, in two layers\n", artworkSide, vk::to_string(mosaic.image().format));
    fmt::print("Row pitch: {} bytes, for {} bytes of pixels\n", mosaic.rowPitch(), 4 * artworkSide);
    fmt::print("Filter: {}\n", vk::to_string(mosaic.filter()));

    loop.run({.draw = [&](const Frame& frame) { mosaic.record(frame); }});
    // [end run]
}

} // namespace

int main(int argc, char** argv) {
    std::string filter = "linear";
    const std::vector<Flag> flags{
        {"--filter", &filter, "How to scale the sunset (default linear)", {"linear", "nearest"}},
    };
    const Program program{
        .summary = "Uploads two small pictures, scales one and tiles the other.",
        .flags = flags,
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        run(options, findings, filter == "linear");
    });
}
