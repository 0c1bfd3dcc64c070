#include "02_validation/validation.hpp"
#include "challenge/identity.hpp"
#include "common/program.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

using namespace steps;

namespace {

void printIdentity(const GpuIdentity& identity) {
    fmt::print("  Model: {:04x}:{:04x}\n", identity.vendorId, identity.deviceId);
    fmt::print("  Card: {}\n",
               identity.card ? fmt::format("{:02x}", fmt::join(*identity.card, "")) : "unknown");
    fmt::print("  Driver: {}\n", identity.driver ? vk::to_string(*identity.driver) : "unknown");
}

void run(const Options& options, Findings& findings) {
    const ValidatedInstance instance = createValidatedInstance({.applicationName = options.programName},
                                                               {.mode = options.validation}, findings);
    const GpuNeeds needs = courseNeeds(/*present=*/false);
    const std::vector<vk::raii::PhysicalDevice> handles = listGpus(instance.handle);
    const std::vector<GpuInfo> gpus = describeGpus(handles, {}, needs);

    std::vector<GpuIdentity> identities;
    identities.reserve(gpus.size());
    for (std::size_t index = 0; index < gpus.size(); ++index) {
        identities.push_back(identify(handles[index]));
        fmt::print("GPU {}: {}\n", index, gpus[index].name);
        printIdentity(identities.back());
    }
    for (std::size_t saved = 0; saved < gpus.size(); ++saved) {
        const std::optional<std::size_t> found = findAgain(identities[saved], gpus, identities, needs);
        fmt::print("If GPU {} was saved: {}\n", saved,
                   found ? fmt::format("use GPU {}", *found) : "none is usable");
    }
}

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Tells GPUs apart, and finds a saved one again.",
                          .output = Output::text};
    return program.run(argc, argv, run);
}
