#include "04_physical_device/physical_device.hpp"

#include "01_instance/instance.hpp"
#include "common/error.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace steps {
namespace {

// [begin score]
int score(const GpuInfo& gpu) {
    switch (gpu.type) {
    case vk::PhysicalDeviceType::eDiscreteGpu:
        return 6;
    case vk::PhysicalDeviceType::eIntegratedGpu:
        return 5;
    case vk::PhysicalDeviceType::eVirtualGpu:
        return 4;
    default:
        // Among software drivers, lavapipe is the one that the lessons show. A recent one can do more.
        if (gpu.driverName == "lavapipe") {
            return gpu.apiVersion >= VK_MAKE_API_VERSION(0, 1, 4, 0) ? 3 : 2;
        }
        return 1;
    }
}
// [end score]

bool matchesWish(const GpuInfo& gpu, std::size_t index, std::string_view wish) {
    if (wish == std::to_string(index)) {
        return true;
    }
    // A wish of one or two digits is an index. A longer number may be part of a GPU's name.
    if (wish.size() <= 2 && wish.find_first_not_of("0123456789") == std::string_view::npos) {
        return wish.empty();
    }
    const std::string names = gpu.name + ' ' + gpu.driverName;
    const auto sameLetter = [](unsigned char a, unsigned char b) {
        return std::tolower(a) == std::tolower(b);
    };
    return !std::ranges::search(names, wish, sameLetter).empty();
}

} // namespace

// [begin course-needs]
GpuNeeds courseNeeds(bool present) {
    GpuNeeds needs{.present = present};
    if (present) {
        needs.extensions.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    }
    // Chapter 13 writes to such an image from a shader, and then copies it to the window.
    needs.formatFeatures[vk::Format::eR16G16B16A16Sfloat] =
        vk::FormatFeatureFlagBits::eStorageImage | vk::FormatFeatureFlagBits::eBlitSrc;
    return needs;
}
// [end course-needs]

std::vector<GpuInfo> describeGpus(std::span<const vk::raii::PhysicalDevice> gpus, vk::SurfaceKHR surface,
                                  const GpuNeeds& needs) {
    std::vector<vk::Format> formats;
    formats.reserve(needs.formatFeatures.size());
    for (const auto& [format, features] : needs.formatFeatures) {
        formats.push_back(format);
    }
    std::vector<GpuInfo> infos;
    for (const vk::raii::PhysicalDevice& gpu : gpus) {
        infos.push_back(describeGpu(gpu, surface, formats));
    }
    return infos;
}

// [begin reject]
std::vector<std::string> reasonsToReject(const GpuInfo& gpu, const GpuNeeds& needs) {
    if (gpu.apiVersion < requiredApiVersion) {
        return {fmt::format("it has Vulkan {}, and the course needs 1.3", versionText(gpu.apiVersion))};
    }
    std::vector<std::string> reasons;
    if (gpu.features13.synchronization2 == VK_FALSE) {
        reasons.emplace_back("it lacks the feature synchronization2");
    }
    if (gpu.features13.dynamicRendering == VK_FALSE) {
        reasons.emplace_back("it lacks the feature dynamicRendering");
    }
    if (std::ranges::none_of(gpu.queueFamilies, &QueueFamily::canDrawAndCompute)) {
        reasons.emplace_back("no queue family does both graphics and compute");
    }
    if (needs.present && std::ranges::none_of(gpu.queueFamilies, &QueueFamily::canPresent)) {
        reasons.emplace_back("no queue family can present to this surface");
    }
    for (const char* extension : needs.extensions) {
        if (!hasExtension(gpu.extensions, extension)) {
            reasons.push_back(fmt::format("it lacks the extension {}", extension));
        }
    }
    for (const auto& [format, wanted] : needs.formatFeatures) {
        const auto offered = gpu.formatFeatures.find(format);
        const auto missing = offered == gpu.formatFeatures.end() ? wanted : wanted & ~offered->second;
        if (missing) {
            reasons.push_back(
                fmt::format("its format {} lacks {}", vk::to_string(format), vk::to_string(missing)));
        }
    }
    return reasons;
}
// [end reject]

// [begin rank]
std::vector<std::size_t> rankGpus(std::span<const GpuInfo> gpus, const GpuNeeds& needs) {
    std::vector<std::size_t> ranking(gpus.size());
    std::iota(ranking.begin(), ranking.end(), 0);
    std::ranges::sort(ranking, {}, [&](std::size_t index) {
        const int points = reasonsToReject(gpus[index], needs).empty() ? score(gpus[index]) : 0;
        // GPUs with the same score keep their order, because the system lists the user's preferred GPU first.
        return std::pair{-points, index};
    });
    return ranking;
}
// [end rank]

// [begin choose]
std::size_t chooseGpu(std::span<const GpuInfo> gpus, const GpuNeeds& needs, std::string_view wish) {
    std::vector<std::string> rejected;
    std::vector<std::string> others;
    for (const std::size_t index : rankGpus(gpus, needs)) {
        const std::vector<std::string> reasons = reasonsToReject(gpus[index], needs);
        if (!matchesWish(gpus[index], index, wish)) {
            others.push_back(fmt::format("{} for {}", index, gpus[index].name));
        } else if (reasons.empty()) {
            return index;
        } else {
            rejected.push_back(
                fmt::format("{} cannot be used: {}", gpus[index].name, fmt::join(reasons, "; ")));
        }
    }
    if (rejected.empty()) {
        throw Error{fmt::format("no GPU matches --gpu {}. Pass {}.", wish, fmt::join(others, ", or "))};
    }
    const bool hasLavapipe = std::ranges::count(gpus, "lavapipe", &GpuInfo::driverName) > 0;
    throw Unsupported{fmt::format("{}. Update the driver, or use another GPU{}.", fmt::join(rejected, ". "),
                                  hasLavapipe ? "" : " or a software driver such as lavapipe")};
}
// [end choose]

// [begin limits]
void requireSizeWithinLimits(const GpuInfo& gpu, vk::Extent2D size) {
    const std::uint32_t width = std::min(gpu.limits.maxImageDimension2D, gpu.limits.maxFramebufferWidth);
    const std::uint32_t height = std::min(gpu.limits.maxImageDimension2D, gpu.limits.maxFramebufferHeight);
    if (size.width > width || size.height > height) {
        throw Error{fmt::format("the size {}x{} is past the limit of {}x{} on {}. Pass a smaller --size.",
                                size.width, size.height, width, height, gpu.name)};
    }
}
// [end limits]

} // namespace steps
