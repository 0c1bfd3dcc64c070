#include "14_graphics_pipeline/rendering.hpp"
#include "16_push_constants/comets.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

void run(const Options& options, Findings& findings, std::uint32_t bands) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const Comets comets{gpu, loop.format(), bands};
    loop.run({.draw = [&](const Frame& frame) { comets.record(frame); }});
}

} // namespace

int main(int argc, char** argv) {
    std::uint32_t bands = 5;
    const Program program{
        .summary = "Draws comets, each of which flies its own way.",
        .flags = {{"--bands", &bands, "How many shades the comets' heads have (default 5)"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, bands); });
}
