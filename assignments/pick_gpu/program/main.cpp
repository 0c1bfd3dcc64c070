// Puts the student's functions to work: on this machine's GPUs, or on made-up ones.
#include "words.hpp"

#include "02_validation/validation.hpp"
#include "03_surface/window.hpp"
#include "common/program.hpp"
#include "shared/quiz.hpp"

using namespace steps;

namespace {

std::string answer(const std::string& topic, const PickingQuestion& question) {
    if (topic == "choice") {
        return describe(pickGpu(question.gpus, question.needs));
    }
    if (topic.ends_with("_queues")) {
        return describe(assignQueues(question.gpus.front().info.queueFamilies, question.needs.jobs));
    }
    return suits(question.gpus.front(), question.needs) ? "it suits" : "it does not suit";
}

void requireQueuesExist(std::span<const QueueSlot> queues, const GpuInfo& gpu, const Needs& needs) {
    const auto exists = [&](QueueSlot slot) {
        return slot.family < gpu.queueFamilies.size() &&
               slot.index < gpu.queueFamilies[slot.family].queueCount;
    };
    if (queues.size() != needs.jobs.size() || !std::ranges::all_of(queues, exists)) {
        throw Error{
            fmt::format("assignQueues() must give each of {} jobs a queue that the GPU has. It gave: {}.",
                        needs.jobs.size(), describe(queues))};
    }
}

void openRealGpu(const Options& options, Findings& findings, const Needs& needs) {
    const Window window{options};
    const ValidatedInstance instance = createValidatedInstance(
        {.applicationName = options.programName, .extensions = window.requiredExtensions()},
        {.mode = options.validation}, findings);
    const vk::raii::SurfaceKHR surface = window.createSurface(instance.handle);
    const std::vector<vk::raii::PhysicalDevice> handles = listGpus(instance.handle);
    std::vector<Candidate> gpus;
    gpus.reserve(handles.size());
    for (const vk::raii::PhysicalDevice& handle : handles) {
        gpus.push_back({.info = describeGpu(handle, *surface, {}), .memory = handle.getMemoryProperties()});
    }

    const std::optional<std::size_t> picked = pickGpu(gpus, needs);
    if (!picked || *picked >= gpus.size()) {
        throw Error{
            fmt::format("of this machine's {} GPUs, pickGpu() chose {}.", gpus.size(), describe(picked))};
    }
    const Candidate& gpu = gpus[*picked];
    const std::vector<QueueSlot> queues = assignQueues(gpu.info.queueFamilies, needs.jobs);
    requireQueuesExist(queues, gpu.info, needs);
    const vk::raii::Device device = openDevice(handles[*picked], gpu, needs, queues);

    fmt::print("{}: {}\n", describe(picked), gpu.info.name);
    for (std::size_t job = 0; job < queues.size(); ++job) {
        const vk::raii::Queue queue = device.getQueue(queues[job].family, queues[job].index);
        fmt::print("  {:<21} {}\n", describe(needs.jobs[job]), describe(std::span{&queues[job], 1}));
    }
}

} // namespace

int main(int argc, char** argv) {
    Quiz quiz;
    const Program program{
        .summary = "Chooses a GPU and its queues for five jobs, and opens it",
        .output = Output::surface,
        .flags = quiz.flags({"basics", "limits", "families", "choice", "own_queues", "shared_queues"}),
    };
    return program.run(argc, argv, [&](const Options& options, Findings& findings) {
        if (quiz.topic.empty()) {
            openRealGpu(options, findings, makeRealNeeds(quiz.seed));
            return;
        }
        quiz.run(
            [&](std::uint32_t seed) { return describe(quiz.topic, makePickingQuestion(quiz.topic, seed)); },
            [&](std::uint32_t seed) { return answer(quiz.topic, makePickingQuestion(quiz.topic, seed)); });
    });
}
