#include "pick_gpu/picking.hpp"

#include "01_instance/instance.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <set>
#include <tuple>

namespace steps {
namespace {

std::set<Work> kindsOfWork(const QueueFamily& family) {
    std::set<Work> kinds;
    if (family.flags & vk::QueueFlagBits::eGraphics) {
        kinds.insert(Work::graphics);
    }
    if (family.flags & vk::QueueFlagBits::eCompute) {
        kinds.insert(Work::compute);
    }
    // A family that draws or computes need not say that it transfers.
    if (!kinds.empty() || (family.flags & vk::QueueFlagBits::eTransfer)) {
        kinds.insert(Work::transfer);
    }
    return kinds;
}

bool canDo(const QueueFamily& family, const Job& job) {
    return kindsOfWork(family).contains(job.work) && (family.canPresent || !job.presents);
}

/// An empty optional compares below every size, so a GPU with no such heap meets no need for memory.
std::optional<vk::DeviceSize> largestLocalHeap(const Candidate& gpu) {
    std::optional<vk::DeviceSize> largest;
    for (const vk::MemoryHeap& heap : std::span{gpu.memory.memoryHeaps.data(), gpu.memory.memoryHeapCount}) {
        if ((heap.flags & vk::MemoryHeapFlagBits::eDeviceLocal) && heap.size > largest) {
            largest = heap.size;
        }
    }
    return largest;
}

std::pair<std::uint32_t, std::uint32_t> majorAndMinor(std::uint32_t version) {
    return {VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version)};
}

int typeScore(vk::PhysicalDeviceType type, Preference preference) {
    using enum vk::PhysicalDeviceType;
    std::array bestFirst{eDiscreteGpu, eIntegratedGpu, eVirtualGpu};
    if (preference == Preference::battery) {
        std::swap(bestFirst[0], bestFirst[1]);
    }
    return static_cast<int>(bestFirst.end() - std::ranges::find(bestFirst, type));
}

} // namespace

bool suits(const Candidate& gpu, const Needs& needs) {
    const GpuInfo& info = gpu.info;
    const auto offersExtension = [&](const std::string& name) { return hasExtension(info.extensions, name); };
    const auto offersFeature = [&](Feature feature) { return info.features.*feature != VK_FALSE; };
    const auto offersFormat = [&](const auto& need) {
        const auto listed = info.formatFeatures.find(need.first);
        return !(listed == info.formatFeatures.end() ? need.second : need.second & ~listed->second);
    };
    const auto offersFamily = [&](const Job& job) {
        return std::ranges::any_of(info.queueFamilies,
                                   [&](const QueueFamily& family) { return canDo(family, job); });
    };
    return majorAndMinor(info.apiVersion) >= majorAndMinor(needs.apiVersion) &&
           std::ranges::all_of(needs.extensions, offersExtension) &&
           std::ranges::all_of(needs.features, offersFeature) &&
           std::ranges::all_of(needs.formatFeatures, offersFormat) &&
           needs.imageSide <= info.limits.maxImageDimension2D &&
           // Both are powers of two, so the larger is a multiple of the smaller.
           needs.uniformSpacing >= info.limits.minUniformBufferOffsetAlignment &&
           largestLocalHeap(gpu) >= needs.localMemory && std::ranges::all_of(needs.jobs, offersFamily);
}

std::optional<std::size_t> pickGpu(std::span<const Candidate> gpus, const Needs& needs) {
    // Of several equal ones, max_element() finds the first.
    const auto best = std::ranges::max_element(gpus, {}, [&](const Candidate& gpu) {
        return std::tuple{suits(gpu, needs), typeScore(gpu.info.type, needs.preference),
                          largestLocalHeap(gpu)};
    });
    if (best == gpus.end() || !suits(*best, needs)) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(best - gpus.begin());
}

std::vector<QueueSlot> assignQueues(std::span<const QueueFamily> families, std::span<const Job> jobs) {
    // The queues of a family take turns, so one count tells which is next and how many jobs that one has.
    std::vector<std::uint32_t> jobCounts(families.size());
    std::vector<QueueSlot> slots;
    for (const Job& job : jobs) {
        std::set<std::tuple<std::uint32_t, std::size_t, std::uint32_t>> offers;
        for (std::uint32_t index = 0; index < families.size(); ++index) {
            if (const QueueFamily& family = families[index]; canDo(family, job)) {
                offers.emplace(jobCounts[index] / family.queueCount, kindsOfWork(family).size(), index);
            }
        }
        const std::uint32_t best = std::get<2>(*offers.begin());
        slots.push_back({.family = best, .index = jobCounts[best]++ % families[best].queueCount});
    }
    return slots;
}

vk::raii::Device openDevice(const vk::raii::PhysicalDevice& handle, const Candidate& gpu, const Needs& needs,
                            std::span<const QueueSlot> queues) {
    std::map<std::uint32_t, std::vector<float>, std::greater<>> priorities;
    for (std::size_t job = 0; job < queues.size(); ++job) {
        const auto [family, index] = queues[job];
        std::vector<float>& ofFamily = priorities[family];
        ofFamily.resize(std::max<std::size_t>(ofFamily.size(), index + 1));
        ofFamily[index] = std::max(ofFamily[index], needs.jobs[job].priority);
    }
    std::vector<vk::DeviceQueueCreateInfo> queueInfos;
    queueInfos.reserve(priorities.size());
    for (const auto& [family, ofFamily] : priorities) {
        queueInfos.push_back(
            vk::DeviceQueueCreateInfo{.queueFamilyIndex = family}.setQueuePriorities(ofFamily));
    }

    // A set, because the needs may name the portability subset too.
    std::set<std::string> names{needs.extensions.begin(), needs.extensions.end()};
    if (hasExtension(gpu.info.extensions, VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME)) {
        names.insert(VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME);
    }
    std::vector<const char*> extensions(names.size());
    std::ranges::transform(names, extensions.begin(), [](const std::string& name) { return name.c_str(); });

    vk::PhysicalDeviceFeatures2 enabled;
    for (const Feature feature : needs.features) {
        enabled.features.*feature = VK_TRUE;
    }
    // Vulkan 1.0 does not know the chained struct.
    const bool chained = gpu.info.apiVersion >= VK_API_VERSION_1_1;
    vk::DeviceCreateInfo info{
        .pNext = chained ? &enabled : nullptr,
        .pEnabledFeatures = chained ? nullptr : &enabled.features,
    };
    return {handle, info.setQueueCreateInfos(queueInfos).setPEnabledExtensionNames(extensions)};
}

} // namespace steps
