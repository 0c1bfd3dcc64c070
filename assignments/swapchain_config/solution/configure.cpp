#include "swapchain_config/configure.hpp"

#include <algorithm>

namespace steps {
namespace {

// [begin helpers]
bool hasTenBits(vk::Format format) {
    return format == vk::Format::eA2B10G10R10UnormPack32 || format == vk::Format::eA2R10G10B10UnormPack32;
}

/// From 1, the best, to 4. Nothing, for a format that the program cannot use.
std::optional<int> gradeOf(vk::SurfaceFormatKHR offer, const Wishes& wishes) {
    using enum vk::Format;
    const vk::Format format = offer.format;
    // Two bits of alpha are too few to see through.
    const bool tenBits = hasTenBits(format) && !wishes.transparent;
    if (offer.colorSpace == vk::ColorSpaceKHR::eSrgbNonlinear) {
        if (format == eB8G8R8A8Srgb || format == eR8G8B8A8Srgb) {
            return 3;
        }
        if (format == eB8G8R8A8Unorm || format == eR8G8B8A8Unorm || tenBits) {
            return 4;
        }
    }
    if (wishes.hdr && offer.colorSpace == vk::ColorSpaceKHR::eExtendedSrgbLinearEXT &&
        format == eR16G16B16A16Sfloat) {
        return 1;
    }
    if (wishes.hdr && offer.colorSpace == vk::ColorSpaceKHR::eHdr10St2084EXT && tenBits) {
        return 2;
    }
    return std::nullopt;
}

std::optional<vk::SurfaceFormatKHR> bestFormat(const SurfaceSupport& surface, const Wishes& wishes) {
    for (int grade = 1; grade <= 4; ++grade) {
        for (const vk::SurfaceFormatKHR offer : surface.formats) {
            if (gradeOf(offer, wishes) == grade) {
                return offer;
            }
        }
    }
    return std::nullopt;
}

vk::PresentModeKHR bestMode(const SurfaceSupport& surface, Pacing pacing) {
    using enum vk::PresentModeKHR;
    const std::map<Pacing, std::vector<vk::PresentModeKHR>> wanted{
        {Pacing::smooth, {}},
        {Pacing::punctual, {eFifoRelaxed}},
        {Pacing::responsive, {eMailbox}},
        {Pacing::fastest, {eImmediate, eMailbox, eFifoRelaxed}},
    };
    const auto found = std::ranges::find_first_of(wanted.at(pacing), surface.presentModes);
    return found == wanted.at(pacing).end() ? eFifo : *found;
}

std::uint32_t bestImageCount(const vk::SurfaceCapabilitiesKHR& capabilities, const SwapchainPlan& plan,
                             vk::DeviceSize budget) {
    vk::DeviceSize count = capabilities.minImageCount + 1;
    if (plan.presentMode == vk::PresentModeKHR::eMailbox) {
        count = std::max<vk::DeviceSize>(count, 3);
    } else if (plan.presentMode == vk::PresentModeKHR::eImmediate) {
        count = 2;
    }
    if (capabilities.maxImageCount != 0) {
        count = std::min<vk::DeviceSize>(count, capabilities.maxImageCount);
    }
    const vk::DeviceSize pixelBytes = plan.format.format == vk::Format::eR16G16B16A16Sfloat ? 8 : 4;
    count = std::min(count, budget / (pixelBytes * plan.extent.width * plan.extent.height));
    // The budget is a wish, and the minimum is a rule.
    return std::max(static_cast<std::uint32_t>(count), capabilities.minImageCount);
}

vk::CompositeAlphaFlagBitsKHR bestAlpha(const vk::SurfaceCapabilitiesKHR& capabilities, bool transparent) {
    using enum vk::CompositeAlphaFlagBitsKHR;
    for (const vk::CompositeAlphaFlagBitsKHR mode : {ePreMultiplied, ePostMultiplied, eInherit}) {
        if (transparent && (capabilities.supportedCompositeAlpha & mode)) {
            return mode;
        }
    }
    return chooseCompositeAlpha(capabilities);
}
// [end helpers]

} // namespace

std::optional<SwapchainPlan> configure(const SurfaceSupport& surface, const QueuePlan& families,
                                       const Wishes& wishes) {
    // [begin configure]
    const vk::SurfaceCapabilitiesKHR& capabilities = surface.capabilities;
    const vk::Extent2D extent = chooseExtent(capabilities, wishes.windowPixels);
    const std::optional<vk::SurfaceFormatKHR> format = bestFormat(surface, wishes);
    const bool lacksUsage{wishes.requiredUsage & ~capabilities.supportedUsageFlags};
    const bool hasPixels =
        std::min({extent.width, extent.height, wishes.windowPixels.width, wishes.windowPixels.height}) > 0;
    if (!format || lacksUsage || !hasPixels) {
        return std::nullopt;
    }

    const vk::SurfaceTransformFlagBitsKHR transform =
        wishes.drawsTurned ? capabilities.currentTransform : chooseTransform(capabilities);
    SwapchainPlan plan{
        .extent = extent,
        .format = *format,
        .presentMode = bestMode(surface, wishes.pacing),
        .compositeAlpha = bestAlpha(capabilities, wishes.transparent),
        .transform = transform,
        .displayRotates = transform != capabilities.currentTransform,
        .usage = vk::ImageUsageFlagBits::eColorAttachment | wishes.requiredUsage |
                 (wishes.optionalUsage & capabilities.supportedUsageFlags),
        .sharingFamilies = chooseSharingFamilies(families),
    };
    plan.minImageCount = bestImageCount(capabilities, plan, wishes.memoryBudget);
    return plan;
    // [end configure]
}

} // namespace steps
