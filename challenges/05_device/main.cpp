#include "02_validation/validation.hpp"
#include "challenge/safe_mode.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void printFeature(const char* name, bool offered) {
    fmt::print("  {}: {}\n", name, offered ? "offered" : "missing");
}

void run(const Options& options, Findings& findings) {
    const ValidatedInstance instance = createValidatedInstance({.applicationName = options.programName},
                                                               {.mode = options.validation}, findings);
    const std::vector<vk::raii::PhysicalDevice> gpus = listGpus(instance.handle);
    const std::vector<GpuInfo> infos = describeGpus(gpus, {}, {});
    const std::size_t chosen = chooseGpu(infos, {}, options.gpu);

    const Safety offered = querySafety(gpus[chosen], infos[chosen]);
    fmt::print("{}\n", infos[chosen].name);
    printFeature("robustBufferAccess", offered.buffers);
    printFeature("robustImageAccess", offered.images);
    printFeature("robustBufferAccess2", offered.strictBuffers);
    printFeature("robustImageAccess2", offered.strictImages);
    printFeature("nullDescriptor", offered.nullDescriptors);

    const Safety all{.buffers = true,
                     .images = true,
                     .strictBuffers = true,
                     .strictImages = true,
                     .nullDescriptors = true};
    const vk::raii::Device device = createSafeDevice(gpus[chosen], infos[chosen], all);
    const vk::raii::Queue queue = device.getQueue(planQueues(infos[chosen].queueFamilies).graphics, 0);
    fmt::print("Created a device with those that are offered, and fetched its queue.\n");
}

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Creates a device with every robustness feature that the GPU has.",
                          .output = Output::text};
    return program.run(argc, argv, run);
}
