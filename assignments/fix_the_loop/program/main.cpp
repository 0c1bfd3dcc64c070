#include "fix_the_loop/loop.hpp"

#include "07_commands/commands.hpp"
#include "common/program.hpp"
#include "shared/mark.hpp"

using namespace steps;

int main(int argc, char** argv) {
    const Program program{.summary = "Shows chapter 08's spiral through the loop that is to be mended"};
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        Window window{options};
        const Gpu gpu{options, findings, &window};
        Show show{gpu, options.frames};
        const IdleGuard idle{gpu.device};
        runLoop(gpu, window, show);
        markTrace(gpu, "returned");
    });
}
