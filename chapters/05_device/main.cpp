#include "05_device/gpu.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void printQueue(const char* work, std::uint32_t family, const QueuePlan& plan) {
    fmt::print("  {:<9} family {}, priority {:.1f}, {}\n", work, family, choosePriorities(plan).at(family),
               family == plan.graphics ? "the graphics queue" : "apart from graphics");
}

void printFeature(const char* name, vk::Bool32 enabled) {
    fmt::print("  {}: {}\n", name, enabled == VK_TRUE ? "on" : "not offered, so left off");
}

void run(const Options& options, Findings& findings) {
    // [begin run]
    Window window{options};
    const Gpu gpu{options, findings, &window};
    // [end run]

    fmt::print("Device: {}\nQueues:\n", gpu.info.name);
    printQueue("graphics", gpu.families.graphics, gpu.families);
    printQueue("present", gpu.families.present, gpu.families);
    printQueue("compute", gpu.families.compute, gpu.families);
    printQueue("transfer", gpu.families.transfer, gpu.families);

    fmt::print("Optional features:\n");
    printFeature("independentBlend", gpu.enabledFeatures.independentBlend);
    printFeature("sampleRateShading", gpu.enabledFeatures.sampleRateShading);
    printFeature("fillModeNonSolid", gpu.enabledFeatures.fillModeNonSolid);
    printFeature("samplerAnisotropy", gpu.enabledFeatures.samplerAnisotropy);

    fmt::print("Extensions:\n");
    for (const char* extension : gpu.enabledExtensions) {
        fmt::print("  {}\n", extension);
    }
}

} // namespace

int main(int argc, char** argv) {
    const Program program{
        .summary = "Creates a device and prints its queue plan.",
        .output = Output::surface,
    };
    return program.run(argc, argv, run);
}
