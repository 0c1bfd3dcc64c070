#include "26_presentation/display.hpp"

#include "01_instance/instance.hpp"
#include "common/layers.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>

namespace steps {

// [begin mode]
vk::PresentModeKHR choosePacedMode(std::span<const vk::PresentModeKHR> available, Pacing pacing) {
    using enum vk::PresentModeKHR;
    const auto has = [&](vk::PresentModeKHR mode) { return std::ranges::count(available, mode) > 0; };
    if (!pacing.vsync && pacing.tearing && has(eImmediate)) {
        return eImmediate;
    }
    if (!pacing.vsync && has(eMailbox)) {
        return eMailbox;
    }
    return pacing.tearing && has(eFifoRelaxed) ? eFifoRelaxed : eFifo;
}
// [end mode]

// [begin format]
EncodedFormat chooseEncodedFormat(std::span<const vk::SurfaceFormatKHR> available, Encoding wanted) {
    using enum vk::Format;
    // A format says how the numbers are stored, and a color space what they mean. Both have to fit.
    const auto encodingOf = [](vk::SurfaceFormatKHR offer) -> std::optional<Encoding> {
        if (offer.colorSpace == vk::ColorSpaceKHR::eSrgbNonlinear) {
            const bool encodes = offer.format == eB8G8R8A8Srgb || offer.format == eR8G8B8A8Srgb ||
                                 offer.format == eA8B8G8R8SrgbPack32;
            return encodes ? Encoding::srgbByFormat : Encoding::srgbByShader;
        }
        const bool hasTenBits =
            offer.format == eA2B10G10R10UnormPack32 || offer.format == eA2R10G10B10UnormPack32;
        if (offer.colorSpace == vk::ColorSpaceKHR::eHdr10St2084EXT && hasTenBits) {
            return Encoding::hdr10;
        }
        return std::nullopt;
    };
    const auto found = std::ranges::find(available, wanted, encodingOf);
    const vk::SurfaceFormatKHR format = found != available.end() ? *found : chooseFormat(available);
    return {.format = format, .encoding = encodingOf(format).value_or(Encoding::srgbByShader)};
}
// [end format]

// [begin color-space]
std::vector<const char*> colorSpaceExtensions() {
    constexpr const char* name = VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME;
    const vk::raii::Context context;
    const bool isOffered = hasExtension(offeredInstanceExtensions(context), name);
    return isOffered ? std::vector{name} : std::vector<const char*>{};
}
// [end color-space]

std::uint32_t quarterTurnsOf(vk::SurfaceTransformFlagBitsKHR transform) {
    using enum vk::SurfaceTransformFlagBitsKHR;
    return transform == eRotate90 ? 1 : transform == eRotate180 ? 2 : transform == eRotate270 ? 3 : 0;
}

// [begin pre-rotation]
void planPreRotation(SwapchainPlan& plan, const vk::SurfaceCapabilitiesKHR& capabilities) {
    const std::uint32_t turns = quarterTurnsOf(capabilities.currentTransform);
    // The surface gives its size as the user sees it. The images have to have the panel's own shape.
    vk::Extent2D extent = plan.extent;
    if (turns % 2 == 1) {
        std::swap(extent.width, extent.height);
    }
    const vk::Extent2D least = capabilities.minImageExtent;
    const vk::Extent2D most = capabilities.maxImageExtent;
    const bool fits = extent.width >= least.width && extent.width <= most.width &&
                      extent.height >= least.height && extent.height <= most.height;
    if (turns != 0 && fits) {
        plan.extent = extent;
        plan.transform = capabilities.currentTransform;
        // From now on, a suboptimal frame means that the display has been rotated again.
        plan.displayRotates = false;
    }
}
// [end pre-rotation]

// [begin transparency]
void askForTransparentWindow() {
    // Hints need GLFW to have started. When Window starts it a second time, that changes nothing.
    if (glfwInit() == GLFW_TRUE) {
        glfwWindowHint(GLFW_TRANSPARENT_FRAMEBUFFER, GLFW_TRUE);
    }
}

std::optional<vk::CompositeAlphaFlagBitsKHR> chooseTransparency(vk::CompositeAlphaFlagsKHR supported) {
    using enum vk::CompositeAlphaFlagBitsKHR;
    // eInherit leaves it to the window, which we have asked to be transparent.
    for (const vk::CompositeAlphaFlagBitsKHR mode : {ePreMultiplied, ePostMultiplied, eInherit}) {
        if (supported & mode) {
            return mode;
        }
    }
    return std::nullopt;
}
// [end transparency]

} // namespace steps
