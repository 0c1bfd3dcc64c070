#include "pick_gpu/picking.hpp"

#include "01_instance/instance.hpp"

#include <algorithm>
#include <tuple>

namespace steps {
namespace {

// [begin helpers]
std::uint32_t withoutPatch(std::uint32_t version) {
    return VK_MAKE_API_VERSION(0, VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version), 0);
}

bool hasFormats(const GpuInfo& gpu, const Needs& needs) {
    return std::ranges::all_of(needs.formatFeatures, [&](const auto& need) {
        const auto offered = gpu.formatFeatures.find(need.first);
        return offered != gpu.formatFeatures.end() && (offered->second & need.second) == need.second;
    });
}

vk::DeviceSize largestLocalHeap(const vk::PhysicalDeviceMemoryProperties& memory) {
    vk::DeviceSize largest = 0;
    for (const vk::MemoryHeap& heap : std::span{memory.memoryHeaps.data(), memory.memoryHeapCount}) {
        if (heap.flags & vk::MemoryHeapFlagBits::eDeviceLocal) {
            largest = std::max(largest, heap.size);
        }
    }
    return largest;
}

bool canDo(const QueueFamily& family, Work work) {
    using enum vk::QueueFlagBits;
    if (work == Work::transfer) {
        // A family that draws or computes can copy too, and need not say so.
        return static_cast<bool>(family.flags & (eGraphics | eCompute | eTransfer));
    }
    return static_cast<bool>(family.flags & (work == Work::graphics ? eGraphics : eCompute));
}

bool canTake(const QueueFamily& family, const Job& job) {
    return canDo(family, job.work) && (family.canPresent || !job.presents);
}

std::ptrdiff_t kindsOfWork(const QueueFamily& family) {
    return std::ranges::count_if(std::array{Work::graphics, Work::compute, Work::transfer},
                                 [&](Work work) { return canDo(family, work); });
}

/// Higher is better.
int rankOf(vk::PhysicalDeviceType type, Preference preference) {
    switch (type) {
    case vk::PhysicalDeviceType::eDiscreteGpu:
        return preference == Preference::speed ? 3 : 2;
    case vk::PhysicalDeviceType::eIntegratedGpu:
        return preference == Preference::speed ? 2 : 3;
    case vk::PhysicalDeviceType::eVirtualGpu:
        return 1;
    default:
        return 0;
    }
}
// [end helpers]

} // namespace

bool suits(const Candidate& gpu, const Needs& needs) {
    // [begin suits]
    const GpuInfo& info = gpu.info;
    const auto offered = [&](const std::string& name) { return hasExtension(info.extensions, name); };
    const auto supported = [&](Feature feature) { return info.features.*feature == VK_TRUE; };
    const auto hasFamily = [&](const Job& job) {
        return std::ranges::any_of(info.queueFamilies,
                                   [&](const QueueFamily& family) { return canTake(family, job); });
    };
    const bool hasBasics = withoutPatch(info.apiVersion) >= withoutPatch(needs.apiVersion) &&
                           std::ranges::all_of(needs.extensions, offered) &&
                           std::ranges::all_of(needs.features, supported) && hasFormats(info, needs);
    // Of an alignment, less is better.
    const bool withinLimits = info.limits.maxImageDimension2D >= needs.imageSide &&
                              info.limits.minUniformBufferOffsetAlignment <= needs.uniformSpacing &&
                              largestLocalHeap(gpu.memory) >= needs.localMemory;
    return hasBasics && withinLimits && std::ranges::all_of(needs.jobs, hasFamily);
    // [end suits]
}

std::optional<std::size_t> pickGpu(std::span<const Candidate> gpus, const Needs& needs) {
    // [begin pick]
    const auto merit = [&](std::size_t index) {
        return std::pair{rankOf(gpus[index].info.type, needs.preference),
                         largestLocalHeap(gpus[index].memory)};
    };
    std::optional<std::size_t> best;
    for (std::size_t index = 0; index < gpus.size(); ++index) {
        if (suits(gpus[index], needs) && (!best || merit(index) > merit(*best))) {
            best = index;
        }
    }
    return best;
    // [end pick]
}

std::vector<QueueSlot> assignQueues(std::span<const QueueFamily> families, std::span<const Job> jobs) {
    // [begin queues]
    std::vector<QueueSlot> taken;
    for (const Job& job : jobs) {
        std::vector<QueueSlot> able;
        for (std::uint32_t family = 0; family < families.size(); ++family) {
            for (std::uint32_t index = 0; index < families[family].queueCount; ++index) {
                if (canTake(families[family], job)) {
                    able.push_back({.family = family, .index = index});
                }
            }
        }
        taken.push_back(std::ranges::min(able, {}, [&](QueueSlot slot) {
            return std::tuple{std::ranges::count(taken, slot), kindsOfWork(families[slot.family]), slot};
        }));
    }
    return taken;
    // [end queues]
}

vk::raii::Device openDevice(const vk::raii::PhysicalDevice& handle, const Candidate& gpu, const Needs& needs,
                            std::span<const QueueSlot> queues) {
    // [begin device]
    // A family may be listed only once, with a priority for each of its queues that we use.
    std::map<std::uint32_t, std::vector<float>> priorities;
    for (std::size_t job = 0; job < queues.size(); ++job) {
        std::vector<float>& ofFamily = priorities[queues[job].family];
        ofFamily.resize(std::max<std::size_t>(ofFamily.size(), queues[job].index + 1));
        ofFamily[queues[job].index] = std::max(ofFamily[queues[job].index], needs.jobs[job].priority);
    }
    std::vector<vk::DeviceQueueCreateInfo> requests;
    requests.reserve(priorities.size());
    for (const auto& [family, ofFamily] : priorities) {
        requests.push_back({.queueFamilyIndex = family,
                            .queueCount = static_cast<std::uint32_t>(ofFamily.size()),
                            .pQueuePriorities = ofFamily.data()});
    }

    std::vector<const char*> extensions;
    extensions.reserve(needs.extensions.size() + 1);
    for (const std::string& name : needs.extensions) {
        extensions.push_back(name.c_str());
    }
    if (hasExtension(gpu.info.extensions, VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME)) {
        extensions.push_back(VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME);
    }

    vk::PhysicalDeviceFeatures features;
    for (const Feature feature : needs.features) {
        features.*feature = VK_TRUE;
    }
    return handle.createDevice({
        .queueCreateInfoCount = static_cast<std::uint32_t>(requests.size()),
        .pQueueCreateInfos = requests.data(),
        .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
        .ppEnabledExtensionNames = extensions.data(),
        .pEnabledFeatures = &features,
    });
    // [end device]
}

} // namespace steps
