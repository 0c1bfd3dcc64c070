#include "14_graphics_pipeline/rendering.hpp"
#include "15_vertex_buffers/field.hpp"
#include "common/program.hpp"

using namespace steps;

namespace {

void run(const Options& options, Findings& findings) {
    Window window{options};
    const Gpu gpu{options, findings, &window};
    FrameLoop loop{gpu, window, {.use = colorTarget, .frameLimit = options.frames}};

    const Field field{gpu, loop.format()};
    loop.run({.draw = [&](const Frame& frame) { field.record(frame); }});
}

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Draws 610 shapes with two commands."};
    return program.run(argc, argv, run);
}
