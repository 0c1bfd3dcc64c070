#include "02_validation/validation.hpp"
#include "03_surface/window.hpp"
#include "04_physical_device/physical_device.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void printGpu(std::size_t index, const GpuInfo& gpu, const GpuNeeds& needs) {
    fmt::print("GPU {}: {}\n", index, gpu.name);
    fmt::print("  Type: {}\n  Vulkan: {}\n", vk::to_string(gpu.type), versionText(gpu.apiVersion));
    if (!gpu.driverName.empty()) {
        fmt::print("  Driver: {}\n", gpu.driverName);
    }
    fmt::print("  Largest image: {0}x{0}\n", gpu.limits.maxImageDimension2D);
    fmt::print("  Extensions: {}\n", gpu.extensions.size());
    for (std::size_t i = 0; i < gpu.queueFamilies.size(); ++i) {
        const QueueFamily& family = gpu.queueFamilies[i];
        fmt::print("  Queue family {}: {} x {}{}\n", i, family.queueCount, vk::to_string(family.flags),
                   family.canPresent ? ", presents" : "");
    }
    for (const std::string& reason : reasonsToReject(gpu, needs)) {
        fmt::print("  Rejected: {}\n", reason);
    }
}

void run(const Options& options, Findings& findings) {
    const Window window{options};
    const InstanceRequest request{
        .applicationName = options.programName,
        .extensions = window.requiredExtensions(),
    };
    const ValidatedInstance instance =
        createValidatedInstance(request, {.mode = options.validation}, findings);
    const vk::raii::SurfaceKHR surface = window.createSurface(instance.handle);

    // [begin run]
    const GpuNeeds needs = courseNeeds(/*present=*/true);
    const std::vector<GpuInfo> gpus = describeGpus(listGpus(instance.handle), *surface, needs);
    for (const std::size_t index : rankGpus(gpus, needs)) {
        printGpu(index, gpus[index], needs);
    }

    const std::size_t chosen = chooseGpu(gpus, needs, options.gpu);
    requireSizeWithinLimits(gpus[chosen], options.size);
    fmt::print("Chosen: GPU {}, {}\n", chosen, gpus[chosen].name);
    // [end run]
}

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Ranks this machine's GPUs and chooses one.", .output = Output::surface};
    return program.run(argc, argv, run);
}
