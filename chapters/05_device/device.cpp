#include "05_device/device.hpp"

#include "01_instance/instance.hpp"

#include <functional>
#include <optional>

namespace steps {
namespace {

constexpr const char* portabilitySubsetName = VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME;

std::optional<std::uint32_t> findFamily(std::span<const QueueFamily> families,
                                        const std::function<bool(const QueueFamily&)>& suits) {
    for (std::uint32_t index = 0; index < families.size(); ++index) {
        if (suits(families[index])) {
            return index;
        }
    }
    return std::nullopt;
}

} // namespace

// [begin plan-queues]
QueuePlan planQueues(std::span<const QueueFamily> families) {
    using enum vk::QueueFlagBits;
    const auto drawsAndPresents = [](const QueueFamily& family) {
        return family.canDrawAndCompute() && family.canPresent;
    };
    const auto computesOnly = [](const QueueFamily& family) {
        return (family.flags & (eGraphics | eCompute)) == eCompute;
    };
    const auto transfersOnly = [](const QueueFamily& family) {
        return (family.flags & (eGraphics | eCompute | eTransfer)) == eTransfer;
    };

    // Where one family can both draw and present, no image has to pass between two.
    const std::optional<std::uint32_t> both = findFamily(families, drawsAndPresents);
    const std::uint32_t graphics =
        both.value_or(findFamily(families, &QueueFamily::canDrawAndCompute).value_or(0));
    return {
        .graphics = graphics,
        .present = both.value_or(findFamily(families, &QueueFamily::canPresent).value_or(graphics)),
        // Separate families can work beside the graphics queue, but many GPUs have none.
        .compute = findFamily(families, computesOnly).value_or(graphics),
        .transfer = findFamily(families, transfersOnly).value_or(graphics),
    };
}
// [end plan-queues]

// [begin priorities]
std::map<std::uint32_t, float> choosePriorities(const QueuePlan& plan) {
    // A map holds each family once, as Vulkan requires. Drawing and presenting get the higher priority,
    // because the user is waiting for them.
    std::map<std::uint32_t, float> priorities;
    priorities[plan.transfer] = 0.5f;
    priorities[plan.compute] = 0.5f;
    priorities[plan.present] = 1.0f;
    priorities[plan.graphics] = 1.0f;
    return priorities;
}
// [end priorities]

// [begin optional-features]
vk::PhysicalDeviceFeatures chooseOptionalFeatures(const vk::PhysicalDeviceFeatures& available) {
    // We do not enable all that is available: some features, such as robustBufferAccess, cost speed.
    return {
        .independentBlend = available.independentBlend,
        .sampleRateShading = available.sampleRateShading,
        .fillModeNonSolid = available.fillModeNonSolid,
        .samplerAnisotropy = available.samplerAnisotropy,
    };
}
// [end optional-features]

// [begin extensions]
std::vector<const char*> chooseDeviceExtensions(const GpuInfo& gpu, const GpuNeeds& needs) {
    std::vector<const char*> extensions = needs.extensions;
    // A GPU that lacks parts of Vulkan lists this extension, and then the program has to enable it.
    if (hasExtension(gpu.extensions, portabilitySubsetName)) {
        extensions.push_back(portabilitySubsetName);
    }
    return extensions;
}
// [end extensions]

// [begin subset]
std::optional<SubsetFeatures> querySubset(const vk::raii::PhysicalDevice& gpu, const GpuInfo& info) {
    if (!hasExtension(info.extensions, portabilitySubsetName)) {
        return std::nullopt;
    }
    return gpu.getFeatures2<vk::PhysicalDeviceFeatures2, SubsetFeatures>().get<SubsetFeatures>();
}
// [end subset]

} // namespace steps
