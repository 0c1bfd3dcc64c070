#include "02_validation/validation.hpp"
#include "03_surface/window.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void run(const Options& options, Findings& findings) {
    // [begin run]
    Window window{options};
    const InstanceRequest request{
        .applicationName = options.programName,
        .extensions = window.requiredExtensions(),
    };
    const ValidatedInstance instance =
        createValidatedInstance(request, {.mode = options.validation}, findings);
    const vk::raii::SurfaceKHR surface = window.createSurface(instance.handle);
    window.show();
    // [end run]

    fmt::print("Made a surface {}, with these extensions:\n",
               options.headless ? "without a window" : "for a window");
    for (const char* extension : window.requiredExtensions()) {
        fmt::print("  {}\n", extension);
    }
    fmt::print("Size in window units: {}x{}\n", window.unitSize().width, window.unitSize().height);
    fmt::print("Size in pixels: {}x{}\n", window.pixelSize().width, window.pixelSize().height);
}

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Opens a window and makes a surface for it.", .output = Output::surface};
    return program.run(argc, argv, run);
}
