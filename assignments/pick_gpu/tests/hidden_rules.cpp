#include "rules.hpp"

#include <algorithm>
#include <set>

namespace steps::test {
namespace {

std::set<Work> workOf(const QueueFamily& family) {
    std::set<Work> work;
    if (family.flags & vk::QueueFlagBits::eGraphics) {
        work.insert({Work::graphics, Work::transfer});
    }
    if (family.flags & vk::QueueFlagBits::eCompute) {
        work.insert({Work::compute, Work::transfer});
    }
    if (family.flags & vk::QueueFlagBits::eTransfer) {
        work.insert(Work::transfer);
    }
    return work;
}

bool serves(const QueueFamily& family, const Job& job) {
    return workOf(family).contains(job.work) && (!job.presents || family.canPresent);
}

std::set<vk::DeviceSize> localHeapSizes(const Candidate& gpu) {
    std::set<vk::DeviceSize> sizes;
    for (std::uint32_t heap = 0; heap < gpu.memory.memoryHeapCount; ++heap) {
        if (gpu.memory.memoryHeaps[heap].flags & vk::MemoryHeapFlagBits::eDeviceLocal) {
            sizes.insert(gpu.memory.memoryHeaps[heap].size);
        }
    }
    return sizes;
}

std::string unmetBasic(const GpuInfo& gpu, const Needs& needs) {
    constexpr int patchBits = 12;
    if (gpu.apiVersion >> patchBits < needs.apiVersion >> patchBits) {
        return "its version of Vulkan is too low";
    }
    for (const std::string& name : needs.extensions) {
        if (std::ranges::none_of(gpu.extensions,
                                 [&](const auto& other) { return name == other.extensionName.data(); })) {
            return "it lacks an extension";
        }
    }
    for (const Feature feature : needs.features) {
        if (gpu.features.*feature == VK_FALSE) {
            return "it lacks a feature";
        }
    }
    for (const auto& [format, features] : needs.formatFeatures) {
        if (!gpu.formatFeatures.contains(format) || (features & ~gpu.formatFeatures.at(format))) {
            return "one of its formats lacks some of the features that are needed";
        }
    }
    return "";
}

} // namespace

std::string unmetNeed(const Candidate& gpu, const Needs& needs) {
    if (needs.imageSide > gpu.info.limits.maxImageDimension2D) {
        return "its maxImageDimension2D is below imageSide";
    }
    if (needs.uniformSpacing % gpu.info.limits.minUniformBufferOffsetAlignment != 0) {
        return "uniformSpacing is no multiple of its minUniformBufferOffsetAlignment";
    }
    if (*localHeapSizes(gpu).rbegin() < needs.localMemory) {
        return "none of its device-local heaps is large enough";
    }
    for (const Job& job : needs.jobs) {
        if (std::ranges::none_of(gpu.info.queueFamilies,
                                 [&](const auto& family) { return serves(family, job); })) {
            return "no one family can do all of a job";
        }
    }
    return unmetBasic(gpu.info, needs);
}

std::optional<std::size_t> expectedPick(const PickingQuestion& question) {
    using enum vk::PhysicalDeviceType;
    std::vector<std::set<vk::PhysicalDeviceType>> tiers{
        {eDiscreteGpu}, {eIntegratedGpu}, {eVirtualGpu}, {eCpu, eOther}};
    if (question.needs.preference == Preference::battery) {
        std::swap(tiers[0], tiers[1]);
    }
    for (const auto& tier : tiers) {
        std::map<vk::DeviceSize, std::size_t> firstOfEachSize;
        for (std::size_t index = 0; index < question.gpus.size(); ++index) {
            const Candidate& gpu = question.gpus[index];
            if (tier.contains(gpu.info.type) && unmetNeed(gpu, question.needs).empty()) {
                firstOfEachSize.emplace(*localHeapSizes(gpu).rbegin(), index);
            }
        }
        if (!firstOfEachSize.empty()) {
            return firstOfEachSize.rbegin()->second;
        }
    }
    return std::nullopt;
}

std::vector<QueueSlot> expectedQueues(const std::vector<QueueFamily>& families,
                                      const std::vector<Job>& jobs) {
    std::vector<QueueSlot> narrowestFirst;
    for (std::size_t kinds = 1; kinds <= 3; ++kinds) {
        for (std::uint32_t family = 0; family < families.size(); ++family) {
            const std::uint32_t count =
                workOf(families[family]).size() == kinds ? families[family].queueCount : 0;
            for (std::uint32_t index = 0; index < count; ++index) {
                narrowestFirst.push_back({family, index});
            }
        }
    }
    std::map<QueueSlot, std::size_t> load;
    std::vector<QueueSlot> queues;
    for (const Job& job : jobs) {
        for (std::size_t busy = 0; busy < jobs.size(); ++busy) {
            const auto found = std::ranges::find_if(narrowestFirst, [&](QueueSlot slot) {
                return load[slot] == busy && serves(families[slot.family], job);
            });
            if (found != narrowestFirst.end()) {
                ++load[queues.emplace_back(*found)];
                break;
            }
        }
    }
    return queues;
}

} // namespace steps::test
