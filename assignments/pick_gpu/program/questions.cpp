#include "questions.hpp"

#include "shared/dice.hpp"

#include <algorithm>

namespace steps {
namespace {

using enum vk::QueueFlagBits;

constexpr vk::DeviceSize mebibyte = 1 << 20;
constexpr vk::DeviceSize gibibyte = 1 << 30;
constexpr std::array extensionNames{"VK_KHR_swapchain", "VK_KHR_ray_query", "VK_EXT_mesh_shader",
                                    "VK_EXT_memory_budget"};

void offerExtension(GpuInfo& gpu, std::string_view name) {
    std::ranges::copy(name, gpu.extensions.emplace_back().extensionName.begin());
}

void addHeap(Candidate& gpu, vk::DeviceSize size, vk::MemoryHeapFlags flags) {
    gpu.memory.memoryHeaps[gpu.memory.memoryHeapCount++] = {.size = size, .flags = flags};
}

/// It suits the default needs with room to spare.
Candidate ampleGpu() {
    Candidate gpu{
        .info = {.type = vk::PhysicalDeviceType::eDiscreteGpu,
                 .apiVersion = VK_API_VERSION_1_3,
                 .limits = {.maxImageDimension2D = 16384, .minUniformBufferOffsetAlignment = 256},
                 .queueFamilies = {{.flags = eGraphics | eCompute | eTransfer, .canPresent = true}}}};
    addHeap(gpu, 2 * gibibyte, vk::MemoryHeapFlagBits::eDeviceLocal);
    return gpu;
}

/// The largest heap need not be device-local, and the largest device-local one may have any place.
void rollHeaps(Dice& dice, Candidate& gpu, std::uint32_t mostGibibytes) {
    using enum vk::MemoryHeapFlagBits;
    gpu.memory = vk::PhysicalDeviceMemoryProperties{};
    for (std::uint32_t left = dice.roll(1, 2); left > 0; --left) {
        const vk::DeviceSize size = dice.roll(2, mostGibibytes) * gibibyte;
        const vk::DeviceSize reserved = dice.oneIn(4) ? mebibyte : 0;
        addHeap(gpu, size - reserved, dice.oneIn(4) ? eDeviceLocal | eMultiInstance : eDeviceLocal);
    }
    if (dice.oneIn(2)) {
        addHeap(gpu, dice.roll(12, 16) * gibibyte, {});
    }
    std::span heaps{gpu.memory.memoryHeaps.data(), gpu.memory.memoryHeapCount};
    dice.shuffle(heaps);
    // What lies past the count means nothing.
    if (dice.oneIn(4)) {
        gpu.memory.memoryHeaps[heaps.size()] = {.size = 32 * gibibyte, .flags = eDeviceLocal};
    }
}

std::uint32_t rollVersion(Dice& dice, std::uint32_t leastMinor, std::uint32_t mostMinor) {
    const bool isNextMajor = dice.oneIn(8);
    const std::uint32_t minor = isNextMajor ? dice.roll(0, 1) : dice.roll(leastMinor, mostMinor);
    return VK_MAKE_API_VERSION(0, isNextMajor ? 2 : 1, minor, 100 * dice.roll(0, 3));
}

void varyBasics(Dice& dice, GpuInfo& gpu, Needs& needs) {
    gpu.apiVersion = rollVersion(dice, 2, 4);
    needs.apiVersion = rollVersion(dice, 1, 3);
    for (const std::string name : extensionNames) {
        if (dice.oneIn(2)) {
            needs.extensions.push_back(name);
        }
        // A longer name is another extension.
        offerExtension(gpu, dice.oneIn(12) ? name + "2" : name);
    }
    dice.shuffle(gpu.extensions);
    for (const auto& [feature, name] : commonFeatures()) {
        if (dice.oneIn(2)) {
            needs.features.push_back(feature);
        }
        gpu.features.*feature = dice.oneIn(12) ? VK_FALSE : VK_TRUE;
    }
    using enum vk::FormatFeatureFlagBits;
    for (const vk::Format format : {vk::Format::eR32Sfloat, vk::Format::eB8G8R8A8Unorm}) {
        if (dice.oneIn(2)) {
            needs.formatFeatures[format] = eSampledImage | eStorageImage;
        }
        if (!dice.oneIn(12)) {
            gpu.formatFeatures[format] =
                eBlitSrc | eSampledImage | (dice.oneIn(8) ? eBlitDst : eStorageImage);
        }
    }
}

void varyLimits(Dice& dice, Candidate& gpu, Needs& needs) {
    gpu.info.limits.maxImageDimension2D = 4096U << dice.roll(0, 2);
    needs.imageSide = 2048U << dice.roll(0, 2);
    gpu.info.limits.minUniformBufferOffsetAlignment = 16U << dice.roll(0, 4);
    needs.uniformSpacing = 64U << dice.roll(0, 2);
    rollHeaps(dice, gpu, 8);
    needs.localMemory = dice.roll(1, 8) * gibibyte;
}

std::vector<QueueFamily> rollFamilies(Dice& dice, std::uint32_t fewestQueues, std::uint32_t mostQueues) {
    const std::array<vk::QueueFlags, 9> kinds{eGraphics | eCompute | eTransfer,
                                              eGraphics | eCompute,
                                              eGraphics | eTransfer,
                                              eGraphics,
                                              eCompute | eTransfer,
                                              eCompute,
                                              eTransfer,
                                              eTransfer | eSparseBinding,
                                              eSparseBinding};
    std::vector<QueueFamily> families(dice.roll(1, 4));
    for (QueueFamily& family : families) {
        family = {.flags = dice.pick(kinds),
                  .queueCount = dice.roll(fewestQueues, mostQueues),
                  .canPresent = dice.oneIn(2)};
    }
    return families;
}

std::vector<Job> rollJobs(Dice& dice, std::uint32_t count) {
    std::vector<Job> jobs(count);
    for (Job& job : jobs) {
        job = {.work = dice.pick(std::array{Work::graphics, Work::compute, Work::transfer}),
               .presents = dice.oneIn(3),
               .priority = static_cast<float>(dice.roll(0, 4)) / 4};
    }
    return jobs;
}

PickingQuestion askForChoice(Dice& dice) {
    using enum vk::PhysicalDeviceType;
    PickingQuestion question{.gpus = std::vector<Candidate>(dice.roll(0, 6))};
    question.needs.extensions = {extensionNames.front()};
    question.needs.preference = dice.oneIn(2) ? Preference::speed : Preference::battery;
    for (Candidate& gpu : question.gpus) {
        gpu = ampleGpu();
        rollHeaps(dice, gpu, 5);
        gpu.info.type = dice.pick(std::array{eDiscreteGpu, eIntegratedGpu, eVirtualGpu, eCpu, eOther});
        if (!dice.oneIn(4)) {
            offerExtension(gpu.info, extensionNames.front());
        }
    }
    return question;
}

} // namespace

const std::vector<std::pair<Feature, std::string>>& commonFeatures() {
    using Features = vk::PhysicalDeviceFeatures;
    static const std::vector<std::pair<Feature, std::string>> features{
        {&Features::fullDrawIndexUint32, "fullDrawIndexUint32"},
        {&Features::imageCubeArray, "imageCubeArray"},
        {&Features::independentBlend, "independentBlend"},
        {&Features::depthClamp, "depthClamp"},
    };
    return features;
}

PickingQuestion makePickingQuestion(const std::string& topic, std::uint32_t seed) {
    Dice dice{seed};
    if (topic == "choice") {
        return askForChoice(dice);
    }
    Candidate gpu = ampleGpu();
    Needs needs{.jobs = {{.work = Work::graphics}}};
    std::vector<QueueFamily>& families = gpu.info.queueFamilies;
    if (topic == "basics") {
        varyBasics(dice, gpu.info, needs);
    } else if (topic == "limits") {
        varyLimits(dice, gpu, needs);
    } else if (topic == "families") {
        families = rollFamilies(dice, 1, 2);
        needs.jobs = rollJobs(dice, dice.roll(1, 3));
    } else {
        const bool enough = topic == "own_queues";
        families = enough ? rollFamilies(dice, 4, 8) : rollFamilies(dice, 1, 2);
        families.push_back(
            {.flags = eGraphics | eCompute | eTransfer, .queueCount = enough ? 4U : 1U, .canPresent = true});
        dice.shuffle(families);
        needs.jobs = rollJobs(dice, enough ? dice.roll(1, 4) : dice.roll(4, 7));
    }
    return {.gpus = {gpu}, .needs = needs};
}

Needs makeRealNeeds(std::uint32_t seed) {
    Dice dice{seed};
    std::array priorities{0.125f, 0.25f, 0.5f, 0.75f};
    dice.shuffle(priorities);
    Needs needs{
        .extensions = {VK_KHR_SWAPCHAIN_EXTENSION_NAME},
        // The most urgent job is neither first nor last, and may have to share its queue with any other.
        .jobs = {{.work = Work::graphics, .priority = priorities[0]},
                 {.work = Work::transfer, .presents = true, .priority = priorities[1]},
                 {.work = Work::compute, .priority = static_cast<float>(dice.roll(13, 15)) / 16},
                 {.work = Work::transfer, .priority = priorities[2]},
                 {.work = Work::compute, .priority = priorities[3]}},
    };
    for (const auto& [feature, name] : commonFeatures()) {
        needs.features.push_back(feature);
    }
    dice.shuffle(needs.features);
    needs.features.resize(2);
    // These became part of Vulkan long ago, and drivers still list them.
    needs.extensions.emplace_back(
        dice.pick(std::array{VK_KHR_MAINTENANCE_1_EXTENSION_NAME, VK_KHR_BIND_MEMORY_2_EXTENSION_NAME}));
    return needs;
}

} // namespace steps
