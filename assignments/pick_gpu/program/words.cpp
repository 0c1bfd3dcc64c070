#include "words.hpp"

#include "01_instance/instance.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace steps {
namespace {

std::string listOf(const auto& items, const auto& toText) {
    std::vector<std::string> texts;
    for (const auto& item : items) {
        if (std::string text = toText(item); !text.empty()) {
            texts.push_back(std::move(text));
        }
    }
    return texts.empty() ? "none" : fmt::format("{}", fmt::join(texts, ", "));
}

std::string extensionsOf(const GpuInfo& gpu) {
    return listOf(gpu.extensions,
                  [](const vk::ExtensionProperties& extension) { return extension.extensionName.data(); });
}

std::string heapsOf(const Candidate& gpu) {
    const auto inWords = [](vk::MemoryHeap heap) {
        return fmt::format("{} MiB {}", heap.size >> 20, vk::to_string(heap.flags));
    };
    const vk::MemoryHeap next = gpu.memory.memoryHeaps[gpu.memory.memoryHeapCount];
    return listOf(std::span{gpu.memory.memoryHeaps.data(), gpu.memory.memoryHeapCount}, inWords) +
           (next.size == 0 ? "" : " (and past memoryHeapCount: " + inWords(next) + ')');
}

std::string describeBasics(const GpuInfo& gpu, const Needs& needs) {
    const auto formats = [](const auto& format) {
        return vk::to_string(format.first) + ' ' + vk::to_string(format.second);
    };
    const auto ifNeeded = [&](const auto& named) {
        return std::ranges::count(needs.features, named.first) > 0 ? named.second : "";
    };
    const auto ifSupported = [&](const auto& named) {
        return gpu.features.*named.first == VK_TRUE ? named.second : "";
    };
    return fmt::format("needed: Vulkan {}\n  extensions: {}\n  features: {}\n  formats: {}\n"
                       "the GPU: Vulkan {}\n  extensions: {}\n  features: {}\n  formats: {}",
                       versionText(needs.apiVersion), listOf(needs.extensions, std::identity{}),
                       listOf(commonFeatures(), ifNeeded), listOf(needs.formatFeatures, formats),
                       versionText(gpu.apiVersion), extensionsOf(gpu), listOf(commonFeatures(), ifSupported),
                       listOf(gpu.formatFeatures, formats));
}

std::string describeLimits(const Candidate& gpu, const Needs& needs) {
    return fmt::format("needed: imageSide {}, uniformSpacing {}, localMemory {} MiB\n"
                       "the GPU: maxImageDimension2D {}, minUniformBufferOffsetAlignment {}\n  heaps: {}",
                       needs.imageSide, needs.uniformSpacing, needs.localMemory >> 20,
                       gpu.info.limits.maxImageDimension2D, gpu.info.limits.minUniformBufferOffsetAlignment,
                       heapsOf(gpu));
}

std::string describeChoice(const PickingQuestion& question) {
    std::string text = fmt::format("needed: {}, with a preference for {}", question.needs.extensions.front(),
                                   question.needs.preference == Preference::speed ? "speed" : "battery");
    for (std::size_t index = 0; index < question.gpus.size(); ++index) {
        const Candidate& gpu = question.gpus[index];
        text += fmt::format("\nGPU {}: {}; heaps: {}; extensions: {}", index, vk::to_string(gpu.info.type),
                            heapsOf(gpu), extensionsOf(gpu.info));
    }
    return question.gpus.empty() ? text + "\nThere is no GPU." : text;
}

std::string describeQueues(const GpuInfo& gpu, const Needs& needs) {
    std::string text = "jobs: " + listOf(needs.jobs, [](const Job& job) {
                           return fmt::format("{} (priority {})", describe(job), job.priority);
                       });
    for (std::size_t index = 0; index < gpu.queueFamilies.size(); ++index) {
        const QueueFamily& family = gpu.queueFamilies[index];
        text += fmt::format("\nfamily {}: {}, queueCount {}{}", index, vk::to_string(family.flags),
                            family.queueCount, family.canPresent ? ", presents" : "");
    }
    return text;
}

} // namespace

std::string describe(const Job& job) {
    constexpr std::array names{"graphics", "compute", "transfer"};
    return std::string{names.at(static_cast<std::size_t>(job.work))} + (job.presents ? " and present" : "");
}

std::string describe(std::span<const QueueSlot> queues) {
    return listOf(queues,
                  [](QueueSlot slot) { return fmt::format("family {} queue {}", slot.family, slot.index); });
}

std::string describe(std::optional<std::size_t> picked) {
    return picked ? fmt::format("GPU {}", *picked) : "no GPU";
}

std::string describe(const std::string& topic, const PickingQuestion& question) {
    if (topic == "choice") {
        return describeChoice(question);
    }
    const Candidate& gpu = question.gpus.front();
    if (topic == "basics") {
        return describeBasics(gpu.info, question.needs);
    }
    return topic == "limits" ? describeLimits(gpu, question.needs) : describeQueues(gpu.info, question.needs);
}

} // namespace steps
