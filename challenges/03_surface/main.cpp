#include "challenge/connection.hpp"
#include "common/error.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <sstream>

using namespace steps;

namespace {

void run(const Options& options, Findings& findings, const std::string& steps) {
    Window window{options};
    const ValidationSettings settings{.mode = options.validation};
    Connection connection{window, settings, findings};
    window.show();

    std::istringstream words{steps};
    for (std::string step; words >> step;) {
        if (step == "drop") {
            connection.dropSurface();
        } else if (step == "renew") {
            connection.renewSurface();
        } else if (step == "restart") {
            connection.restart(settings);
        } else if (step == "unvalidated") {
            connection.restart({.mode = Validation::off});
        } else {
            throw Error{fmt::format("there is no step '{}'. Use drop, renew, restart or unvalidated.", step),
                        exitUsage};
        }
        fmt::print("After {}: {}, validation {}\n", step,
                   connection.hasSurface() ? "a surface" : "no surface",
                   connection.isValidating() ? "on" : "off");
    }
}

} // namespace

int main(int argc, char** argv) {
    std::string steps = "drop renew renew restart";
    const Program program{
        .summary = "Replaces a window's surface and instance, while the window stays open.",
        .output = Output::surface,
        .flags = {{"--steps", &steps,
                   "Words from: drop, renew, restart, and unvalidated (a restart with validation off)"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, steps); });
}
