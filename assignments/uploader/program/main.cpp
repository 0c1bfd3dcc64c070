#include "depot.hpp"

#include "common/program.hpp"
#include "shared/mark.hpp"
#include "shared/scene_choice.hpp"

#include <fmt/format.h>

using namespace steps;

int main(int argc, char** argv) {
    SceneChoice scene;
    std::string direction = "up";
    std::vector<Flag> flags = scene.flags({"many", "buffers", "images", "large"});
    flags.push_back({"--direction", &direction, "To the GPU or from it (default up)", {"up", "down"}});
    const Program program{.summary = "Moves made-up buffers and images, and checks every byte",
                          .output = Output::text,
                          .flags = flags};
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        const Gpu gpu{options, findings};
        const Load load = makeLoad(scene.name, scene.seed);
        const Depot depot{gpu, load, direction == "up" ? Direction::up : Direction::down, scene.seed};

        markTrace(gpu, "called");
        (direction == "up" ? upload : download)(gpu, depot.cargo());
        markTrace(gpu, "returned");

        depot.verify();
        markTrace(gpu, "verified");
        fmt::print("{} buffers and {} images, {} bytes, with a staging limit of {}: every byte is right\n",
                   load.buffers.size(), load.images.size(), load.size(), load.stagingLimit);
    });
}
