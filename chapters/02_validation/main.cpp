#include "02_validation/borrowed.hpp"
#include "02_validation/validation.hpp"
#include "common/error.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

using namespace steps;

namespace {

struct Requests {
    bool mistake = false;
    std::string ignoredId;
    ValidationSettings validation;
};

// [begin mistake]
/// A semaphore is among the simplest objects. Chapter 08 says what it is for.
void makeSemaphore(const vk::raii::PhysicalDevice& gpu, bool leak) {
    const vk::raii::Device device = borrowDevice(gpu);
    vk::raii::Semaphore semaphore{device, vk::SemaphoreCreateInfo{}};
    nameObject(device, *semaphore, "the forgotten semaphore");
    if (leak) {
        // Now nothing owns it, so it is still there when its device is destroyed.
        semaphore.release();
    }
}
// [end mistake]

void run(const Options& options, Findings& findings, Requests requests) {
    requests.validation.mode = options.validation;
    if (!requests.ignoredId.empty()) {
        requests.validation.filter.ignoredIds.push_back(requests.ignoredId);
    }

    // [begin run]
    const ValidatedInstance instance =
        createValidatedInstance({.applicationName = options.programName}, requests.validation, findings);
    const std::vector<vk::raii::PhysicalDevice> gpus = listGpus(instance.handle);
    // [end run]
    if (requests.mistake && !instance.validating) {
        throw Unsupported{
            "only the validation layer can catch --mistake. Install it, and pass --validation on."};
    }

    fmt::print("Validation layer: {}\n", instance.validating ? "on" : "off");
    if (instance.validating) {
        for (const vk::ValidationFeatureEnableEXT check : chooseExtraChecks(requests.validation)) {
            fmt::print("Extra checks: {}\n", vk::to_string(check));
        }
    }

    makeSemaphore(gpus.front(), requests.mistake);

    fmt::print("Findings: {}\n", findings.load());
    fmt::print("{}\n", requests.mistake
                           ? "The mistake: a device was destroyed before the semaphore that was made from it."
                           : "Pass --mistake to break a rule and see it caught.");
}

} // namespace

int main(int argc, char** argv) {
    Requests requests;
    const std::vector<Flag> flags{
        {"--mistake", &requests.mistake, "Leak an object on purpose"},
        {"--best-practices", &requests.validation.bestPractices, "Also warn of what is allowed but unwise"},
        {"--verbose", &requests.validation.filter.verbose, "Show every message, the loader's too"},
        {"--ignore", &requests.ignoredId, "Hide the messages with this VUID"},
        {"--log", &requests.validation.logFile, "Also append the messages to this file"},
    };
    const Program program{
        .summary = "Turns the validation layer on, and on request gives it a mistake to catch.",
        .output = Output::text,
        .flags = flags,
    };
    return program.run(argc, argv,
                       [&](const Options& options, Findings& findings) { run(options, findings, requests); });
}
