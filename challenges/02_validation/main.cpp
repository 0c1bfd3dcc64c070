#include "02_validation/borrowed.hpp"
#include "02_validation/validation.hpp"
#include "challenge/tally.hpp"
#include "common/error.hpp"
#include "common/layers.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

void makeSemaphores(const vk::raii::PhysicalDevice& gpu, bool mistake) {
    const vk::raii::Device device = borrowDevice(gpu);
    for (int index = 0; index < 3; ++index) {
        // These flags are reserved for the future, and have to be 0.
        const vk::SemaphoreCreateFlags flags{mistake ? 1u : 0u};
        vk::raii::Semaphore semaphore = device.createSemaphore({.flags = flags});
        nameObject(device, *semaphore, fmt::format("semaphore {}", index).c_str());
        if (mistake && index == 1) {
            semaphore.release();
        }
    }
}

void run(const Options& options, Findings& findings, bool mistake) {
    // This instance has no log, so that the tally is all that is printed.
    const vk::raii::Context context;
    InstanceRequest request{.applicationName = options.programName,
                            .extensions = {VK_EXT_DEBUG_UTILS_EXTENSION_NAME}};
    if (options.validation == Validation::off ||
        !hasLayer(context.enumerateInstanceLayerProperties(), validationLayerName)) {
        throw Unsupported{
            "only the validation layer has messages to count. Install it, and pass --validation on."};
    }
    request.layers.push_back(validationLayerName);
    const vk::raii::Instance instance = createInstance(context, request);

    const MessageTally tally{instance};
    makeSemaphores(listGpus(instance).front(), mistake);

    const std::vector<TallyEntry> entries = tally.entries();
    for (const TallyEntry& entry : entries) {
        fmt::print("{} x {} {}\n", entry.count, vk::to_string(entry.severity), entry.id);
        for (const std::string& object : entry.objects) {
            fmt::print("  Object: \"{}\"\n", object);
        }
        findings += entry.count;
    }
    fmt::print("{} rule(s) broken\n", entries.size());
}

} // namespace

int main(int argc, char** argv) {
    bool mistake = false;
    const Program program{
        .summary = "Counts validation's messages, with one entry for each rule.",
        .output = Output::text,
        .flags = {{"--mistake", &mistake, "Break two rules on purpose"}},
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, mistake); });
}
