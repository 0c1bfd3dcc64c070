#include "06_swapchain/choices.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace steps {

// [begin extent]
bool dictatesExtent(const vk::SurfaceCapabilitiesKHR& capabilities) {
    return capabilities.currentExtent.width != std::numeric_limits<std::uint32_t>::max();
}

vk::Extent2D chooseExtent(const vk::SurfaceCapabilitiesKHR& capabilities, vk::Extent2D windowPixels) {
    if (dictatesExtent(capabilities)) {
        return capabilities.currentExtent;
    }
    const vk::Extent2D least = capabilities.minImageExtent;
    const vk::Extent2D most = capabilities.maxImageExtent;
    return {
        .width = std::min(std::max(windowPixels.width, least.width), most.width),
        .height = std::min(std::max(windowPixels.height, least.height), most.height),
    };
}
// [end extent]

// [begin image-count]
/// One image more than the minimum, so that we seldom wait on the display. A maximum of 0 means "no limit".
std::uint32_t chooseImageCount(const vk::SurfaceCapabilitiesKHR& capabilities) {
    const std::uint32_t wanted = capabilities.minImageCount + 1;
    return capabilities.maxImageCount == 0 ? wanted : std::min(wanted, capabilities.maxImageCount);
}
// [end image-count]

// [begin format]
vk::SurfaceFormatKHR chooseFormat(std::span<const vk::SurfaceFormatKHR> available) {
    // With an sRGB format we can work in amounts of light, and the GPU encodes them for the display.
    for (const vk::Format format : {vk::Format::eB8G8R8A8Srgb, vk::Format::eR8G8B8A8Srgb,
                                    vk::Format::eB8G8R8A8Unorm, vk::Format::eR8G8B8A8Unorm}) {
        const vk::SurfaceFormatKHR wanted{.format = format, .colorSpace = vk::ColorSpaceKHR::eSrgbNonlinear};
        if (std::ranges::count(available, wanted) > 0) {
            return wanted;
        }
    }
    // A surface always offers at least one.
    return available.front();
}
// [end format]

// [begin present-mode]
vk::PresentModeKHR choosePresentMode(std::span<const vk::PresentModeKHR> available, bool vsync) {
    if (!vsync) {
        // These two modes do not wait for the display. Mailbox comes first because it does not tear.
        for (const vk::PresentModeKHR mode : {vk::PresentModeKHR::eMailbox, vk::PresentModeKHR::eImmediate}) {
            if (std::ranges::count(available, mode) > 0) {
                return mode;
            }
        }
    }
    // FIFO is the only mode that every surface has.
    return vk::PresentModeKHR::eFifo;
}
// [end present-mode]

// [begin alpha]
vk::CompositeAlphaFlagBitsKHR chooseCompositeAlpha(const vk::SurfaceCapabilitiesKHR& capabilities) {
    using enum vk::CompositeAlphaFlagBitsKHR;
    // We write an alpha of 1, which looks the same in every mode. At least one of the four is supported.
    for (const vk::CompositeAlphaFlagBitsKHR mode : {eOpaque, eInherit, ePreMultiplied}) {
        if (capabilities.supportedCompositeAlpha & mode) {
            return mode;
        }
    }
    return ePostMultiplied;
}
// [end alpha]

// [begin transform]
vk::SurfaceTransformFlagBitsKHR chooseTransform(const vk::SurfaceCapabilitiesKHR& capabilities) {
    // Passing the current transform would promise that we rotate our pictures ourselves, and we do not.
    if (capabilities.supportedTransforms & vk::SurfaceTransformFlagBitsKHR::eIdentity) {
        return vk::SurfaceTransformFlagBitsKHR::eIdentity;
    }
    return capabilities.currentTransform;
}
// [end transform]

// [begin sharing]
std::vector<std::uint32_t> chooseSharingFamilies(const QueuePlan& families) {
    if (families.graphics == families.present) {
        return {};
    }
    return {families.graphics, families.present};
}
// [end sharing]

// [begin plan]
SwapchainPlan planSwapchain(const SurfaceSupport& support, vk::Extent2D windowPixels,
                            const QueuePlan& families, const SwapchainRequest& request) {
    const vk::SurfaceCapabilitiesKHR& capabilities = support.capabilities;
    if (const vk::ImageUsageFlags missing = request.usage & ~capabilities.supportedUsageFlags) {
        throw Unsupported{
            fmt::format("this surface's images lack the usage {}. Try another GPU, or --headless.",
                        vk::to_string(missing))};
    }
    return {
        .extent = chooseExtent(capabilities, windowPixels),
        .minImageCount = chooseImageCount(capabilities),
        .format = request.format.value_or(chooseFormat(support.formats)),
        .presentMode = choosePresentMode(support.presentModes, request.vsync),
        .compositeAlpha = chooseCompositeAlpha(capabilities),
        .transform = chooseTransform(capabilities),
        .displayRotates = chooseTransform(capabilities) != capabilities.currentTransform,
        // An image with only transfer usages cannot have a view, so we always add this usage.
        .usage = request.usage | vk::ImageUsageFlagBits::eColorAttachment,
        .sharingFamilies = chooseSharingFamilies(families),
    };
}
// [end plan]

} // namespace steps
