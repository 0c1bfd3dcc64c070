#include "swapchain_config/configure.hpp"

#include "03_surface/window.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace steps {
namespace {

std::optional<int> gradeOf(vk::SurfaceFormatKHR offer, const Wishes& wishes) {
    const bool standard = offer.colorSpace == vk::ColorSpaceKHR::eSrgbNonlinear;
    const auto gradeIf = [](bool allowed, int grade) {
        return allowed ? std::optional{grade} : std::nullopt;
    };
    switch (offer.format) {
    case vk::Format::eR16G16B16A16Sfloat:
        return gradeIf(wishes.hdr && offer.colorSpace == vk::ColorSpaceKHR::eExtendedSrgbLinearEXT, 1);
    case vk::Format::eA2B10G10R10UnormPack32:
    case vk::Format::eA2R10G10B10UnormPack32: {
        const bool hdr10 = wishes.hdr && offer.colorSpace == vk::ColorSpaceKHR::eHdr10St2084EXT;
        return gradeIf(!wishes.transparent && (hdr10 || standard), hdr10 ? 2 : 4);
    }
    case vk::Format::eB8G8R8A8Srgb:
    case vk::Format::eR8G8B8A8Srgb:
        return gradeIf(standard, 3);
    case vk::Format::eB8G8R8A8Unorm:
    case vk::Format::eR8G8B8A8Unorm:
        return gradeIf(standard, 4);
    default:
        return std::nullopt;
    }
}

std::optional<vk::SurfaceFormatKHR> bestFormat(const SurfaceSupport& surface, const Wishes& wishes) {
    std::optional<vk::SurfaceFormatKHR> best;
    for (const vk::SurfaceFormatKHR offer : surface.formats) {
        const std::optional<int> grade = gradeOf(offer, wishes);
        if (grade && (!best || grade < gradeOf(*best, wishes))) {
            best = offer;
        }
    }
    return best;
}

vk::PresentModeKHR bestMode(const SurfaceSupport& surface, Pacing pacing) {
    using enum vk::PresentModeKHR;
    // Each row is the one for `fastest`, with some modes left out.
    for (const auto& [mode, suitedPacing] :
         {std::pair{eImmediate, Pacing::fastest}, std::pair{eMailbox, Pacing::responsive},
          std::pair{eFifoRelaxed, Pacing::punctual}}) {
        if ((pacing == suitedPacing || pacing == Pacing::fastest) &&
            std::ranges::count(surface.presentModes, mode) > 0) {
            return mode;
        }
    }
    // Every surface has it.
    return eFifo;
}

std::uint32_t countImages(const vk::SurfaceCapabilitiesKHR& capabilities, const SwapchainPlan& plan,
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
    // Dividing by one factor at a time cannot overflow.
    count = std::min(count, budget / pixelBytes / plan.extent.width / plan.extent.height);
    return std::max(static_cast<std::uint32_t>(count), capabilities.minImageCount);
}

vk::CompositeAlphaFlagBitsKHR bestAlpha(const vk::SurfaceCapabilitiesKHR& capabilities, bool transparent) {
    if (transparent) {
        using enum vk::CompositeAlphaFlagBitsKHR;
        for (const vk::CompositeAlphaFlagBitsKHR mode : {ePreMultiplied, ePostMultiplied, eInherit}) {
            if (capabilities.supportedCompositeAlpha & mode) {
                return mode;
            }
        }
    }
    return chooseCompositeAlpha(capabilities);
}

} // namespace

std::optional<SwapchainPlan> configure(const SurfaceSupport& surface, const QueuePlan& families,
                                       const Wishes& wishes) {
    const vk::SurfaceCapabilitiesKHR& capabilities = surface.capabilities;
    const std::optional<vk::SurfaceFormatKHR> format = bestFormat(surface, wishes);
    if (!format || (wishes.requiredUsage & ~capabilities.supportedUsageFlags)) {
        return std::nullopt;
    }

    const SwapchainRequest request{
        .usage = wishes.requiredUsage | (wishes.optionalUsage & capabilities.supportedUsageFlags),
        .format = format,
    };
    SwapchainPlan plan = planSwapchain(surface, wishes.windowPixels, families, request);
    if (!hasArea(wishes.windowPixels) || !hasArea(plan.extent)) {
        return std::nullopt;
    }

    plan.presentMode = bestMode(surface, wishes.pacing);
    plan.minImageCount = countImages(capabilities, plan, wishes.memoryBudget);
    plan.compositeAlpha = bestAlpha(capabilities, wishes.transparent);
    if (wishes.drawsTurned) {
        plan.transform = capabilities.currentTransform;
        plan.displayRotates = false;
    }
    // Vulkan takes the families in any order.
    std::ranges::sort(plan.sharingFamilies, std::greater{});
    return plan;
}

} // namespace steps
