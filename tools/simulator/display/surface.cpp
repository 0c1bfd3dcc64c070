// What a surface offers. The layer answers for headless surfaces, so they are the same on every driver, and
// under a simulated display for windows too.
#include "display/surface.hpp"

#include "helpers.hpp"
#include "queues/families.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

using Surfaces = Registry<Surface>;

const Dispatch& belowSurface(const void* handle) {
    return stackOf(handle).below(Stage::surface);
}

bool isSimulated(VkPhysicalDevice gpu, VkSurfaceKHR surface) {
    return findSurface(instanceOf(gpu), surface) != nullptr;
}

/// The profile's list, or else the window's own, or else that of a headless surface.
template <typename Item, typename Query>
std::vector<Item> offered(VkPhysicalDevice gpu, VkSurfaceKHR handle, std::vector<Item> items, Query query,
                          const std::vector<Item>& headless) {
    if (items.empty() && findSurface(instanceOf(gpu), handle)->real != VK_NULL_HANDLE) {
        items = listOf<Item>(query, gpu, handle);
    }
    return items.empty() ? headless : items;
}

std::vector<VkSurfaceFormatKHR> formatsOf(VkPhysicalDevice gpu, VkSurfaceKHR handle) {
    constexpr VkColorSpaceKHR srgb = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR;
    auto formats =
        offered(gpu, handle, display().formats, belowSurface(gpu).vkGetPhysicalDeviceSurfaceFormatsKHR,
                {{VK_FORMAT_B8G8R8A8_SRGB, srgb},
                 {VK_FORMAT_B8G8R8A8_UNORM, srgb},
                 {VK_FORMAT_R8G8B8A8_SRGB, srgb},
                 {VK_FORMAT_R8G8B8A8_UNORM, srgb}});
    // The other color spaces belong to an extension.
    std::erase_if(formats, [&](VkSurfaceFormatKHR format) {
        return format.colorSpace != srgb && !instanceOf(gpu).hasColorSpaces;
    });
    return formats;
}

std::vector<VkPresentModeKHR> presentModesOf(VkPhysicalDevice gpu, VkSurfaceKHR handle) {
    return offered(gpu, handle, display().presentModes,
                   belowSurface(gpu).vkGetPhysicalDeviceSurfacePresentModesKHR,
                   {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_IMMEDIATE_KHR});
}

VkSurfaceCapabilitiesKHR capabilitiesOf(VkPhysicalDevice gpu, VkSurfaceKHR handle) {
    Surface& surface = *findSurface(instanceOf(gpu), handle);
    if (const std::lock_guard lock{surface.mutex}; surface.restless) {
        surface.restless->sizeAsked();
    }
    const VkExtent2D size = surface.size(gpu);
    const bool isFixed = size.width != undecided && !display().scales;
    const VkPhysicalDeviceLimits limits = limitsOf(gpu);
    const VkExtent2D largest{
        std::min({limits.maxImageDimension2D, limits.maxFramebufferWidth, display().largest.width}),
        std::min({limits.maxImageDimension2D, limits.maxFramebufferHeight, display().largest.height})};
    constexpr VkSurfaceTransformFlagsKHR upright = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    constexpr VkSurfaceTransformFlagsKHR everyTurn = upright | VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR |
                                                     VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR |
                                                     VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR;
    // Every GPU supports these, color attachment and transfers for the four headless formats.
    constexpr VkImageUsageFlags readable = VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
    return {
        .minImageCount = display().minImages.value_or(2),
        .maxImageCount = display().maxImages.value_or(0),
        .currentExtent = size,
        .minImageExtent = isFixed ? size : VkExtent2D{1, 1},
        .maxImageExtent = isFixed ? size : largest,
        .maxImageArrayLayers = 1,
        .supportedTransforms = display().transform == upright && !display().turns ? upright : everyTurn,
        .currentTransform = display().transform,
        .supportedCompositeAlpha = display().compositeAlpha != 0 ? display().compositeAlpha
                                                                 : VkFlags{VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR},
        .supportedUsageFlags = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | display().transfers |
                               (display().usage != 0 ? display().usage : readable),
    };
}

VKAPI_ATTR VkResult VKAPI_CALL createSurface(VkInstance instance, const VkHeadlessSurfaceCreateInfoEXT*,
                                             const VkAllocationCallbacks*, VkSurfaceKHR* handle) {
    auto surface = std::make_unique<Surface>();
    *handle = handleFor<VkSurfaceKHR>(surface.get());
    Surfaces::get().add(&instanceOf(instance), bitsOf(*handle), std::move(surface));
    return VK_SUCCESS;
}

VKAPI_ATTR void VKAPI_CALL destroySurface(VkInstance instance, VkSurfaceKHR surface,
                                          const VkAllocationCallbacks* allocator) {
    const std::unique_ptr<Surface> ours = forget<Surface>(&instanceOf(instance), surface);
    if (!ours || ours->real != VK_NULL_HANDLE) {
        belowSurface(instance).vkDestroySurfaceKHR(instance, surface, allocator);
    }
}

VKAPI_ATTR VkResult VKAPI_CALL getSupport(VkPhysicalDevice gpu, std::uint32_t family, VkSurfaceKHR surface,
                                          VkBool32* supported) {
    if (!isSimulated(gpu, surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surface, supported);
    }
    const auto families =
        listOf<VkQueueFamilyProperties>(belowSurface(gpu).vkGetPhysicalDeviceQueueFamilyProperties, gpu);
    *supported = profile().simulatesQueues()
                     ? presents(gpu, family)
                     : family < families.size() && (families[family].queueFlags &
                                                    (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT)) != 0;
    return VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL getCapabilities(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                               VkSurfaceCapabilitiesKHR* capabilities) {
    if (!isSimulated(gpu, surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, capabilities);
    }
    *capabilities = capabilitiesOf(gpu, surface);
    return VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL getCapabilities2(VkPhysicalDevice gpu,
                                                const VkPhysicalDeviceSurfaceInfo2KHR* info,
                                                VkSurfaceCapabilities2KHR* out) {
    if (!isSimulated(gpu, info->surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceCapabilities2KHR(gpu, info, out);
    }
    out->surfaceCapabilities = capabilitiesOf(gpu, info->surface);
    if (auto* protection = findInChain<VkSurfaceProtectedCapabilitiesKHR>(
            out->pNext, VK_STRUCTURE_TYPE_SURFACE_PROTECTED_CAPABILITIES_KHR)) {
        protection->supportsProtected = VK_FALSE;
    }
    if (auto* scaling = findInChain<VkSurfacePresentScalingCapabilitiesEXT>(
            out->pNext, VK_STRUCTURE_TYPE_SURFACE_PRESENT_SCALING_CAPABILITIES_EXT)) {
        *scaling = {.sType = scaling->sType,
                    .pNext = scaling->pNext,
                    .minScaledImageExtent = out->surfaceCapabilities.minImageExtent,
                    .maxScaledImageExtent = out->surfaceCapabilities.maxImageExtent};
    }
    auto* compatible = findInChain<VkSurfacePresentModeCompatibilityEXT>(
        out->pNext, VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_COMPATIBILITY_EXT);
    const auto* mode =
        findInChain<VkSurfacePresentModeEXT>(info->pNext, VK_STRUCTURE_TYPE_SURFACE_PRESENT_MODE_EXT);
    if (compatible != nullptr && mode != nullptr) {
        enumerate(std::array{mode->presentMode}, &compatible->presentModeCount, compatible->pPresentModes);
    }
    return VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL getCapabilitiesWithCounters(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                                           VkSurfaceCapabilities2EXT* out) {
    if (!isSimulated(gpu, surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceCapabilities2EXT(gpu, surface, out);
    }
    const VkSurfaceCapabilitiesKHR plain = capabilitiesOf(gpu, surface);
    *out = {.sType = out->sType,
            .pNext = out->pNext,
            .minImageCount = plain.minImageCount,
            .maxImageCount = plain.maxImageCount,
            .currentExtent = plain.currentExtent,
            .minImageExtent = plain.minImageExtent,
            .maxImageExtent = plain.maxImageExtent,
            .maxImageArrayLayers = plain.maxImageArrayLayers,
            .supportedTransforms = plain.supportedTransforms,
            .currentTransform = plain.currentTransform,
            .supportedCompositeAlpha = plain.supportedCompositeAlpha,
            .supportedUsageFlags = plain.supportedUsageFlags};
    return VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL getFormats(VkPhysicalDevice gpu, VkSurfaceKHR surface, std::uint32_t* count,
                                          VkSurfaceFormatKHR* out) {
    return isSimulated(gpu, surface)
               ? enumerate(formatsOf(gpu, surface), count, out)
               : belowSurface(gpu).vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, count, out);
}

VKAPI_ATTR VkResult VKAPI_CALL getFormats2(VkPhysicalDevice gpu, const VkPhysicalDeviceSurfaceInfo2KHR* info,
                                           std::uint32_t* count, VkSurfaceFormat2KHR* out) {
    if (!isSimulated(gpu, info->surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceFormats2KHR(gpu, info, count, out);
    }
    return enumerate(formatsOf(gpu, info->surface), count, out, &VkSurfaceFormat2KHR::surfaceFormat);
}

VKAPI_ATTR VkResult VKAPI_CALL getPresentModes(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                               std::uint32_t* count, VkPresentModeKHR* out) {
    return isSimulated(gpu, surface)
               ? enumerate(presentModesOf(gpu, surface), count, out)
               : belowSurface(gpu).vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, count, out);
}

VKAPI_ATTR VkResult VKAPI_CALL getPresentRectangles(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                                    std::uint32_t* count, VkRect2D* out) {
    return isSimulated(gpu, surface)
               ? enumerate(std::array{VkRect2D{.extent = capabilitiesOf(gpu, surface).maxImageExtent}}, count,
                           out)
               : belowSurface(gpu).vkGetPhysicalDevicePresentRectanglesKHR(gpu, surface, count, out);
}

VKAPI_ATTR VkResult VKAPI_CALL getGroupPresentModes(VkDevice device, VkSurfaceKHR surface,
                                                    VkDeviceGroupPresentModeFlagsKHR* modes) {
    if (findSurface(*deviceOf(device).instance, surface) == nullptr) {
        return belowSurface(device).vkGetDeviceGroupSurfacePresentModesKHR(device, surface, modes);
    }
    *modes = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
    return VK_SUCCESS;
}

} // namespace

VkExtent2D Surface::size(VkPhysicalDevice gpu) {
    if (const std::lock_guard lock{mutex}; restless && restless->size()) {
        return *restless->size();
    }
    VkSurfaceCapabilitiesKHR own{.currentExtent = {undecided, undecided}};
    const bool hasExtent = display().hasCurrentExtent || (display().keepsX11Extent && isOnlyForX11);
    if (hasExtent && window) {
        return window->size().value_or(VkExtent2D{});
    }
    if (hasExtent && real != VK_NULL_HANDLE) {
        belowSurface(gpu).vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, real, &own);
    }
    return own.currentExtent;
}

Surface* findSurface(const Instance& instance, VkSurfaceKHR handle) {
    static std::mutex adding;
    const std::lock_guard lock{adding};
    Surface* surface = recall<Surface>(&instance, handle);
    // Each window system has its own way to make a surface, so a window's is taken over when it is first
    // seen.
    if (surface == nullptr && profile().display && handle != VK_NULL_HANDLE) {
        surface = &Surfaces::get().add(&instance, bitsOf(handle), std::make_unique<Surface>());
        surface->real = handle;
    }
    return surface;
}

const DisplayProfile& display() {
    static const DisplayProfile& defaults = *new DisplayProfile;
    return profile().display ? *profile().display : defaults;
}

Hooks surfaceHooks() {
    return {
        STEPS_HOOK(vkCreateHeadlessSurfaceEXT, createSurface),
        STEPS_HOOK(vkDestroySurfaceKHR, destroySurface),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceSupportKHR, getSupport),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR, getCapabilities),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceCapabilities2KHR, getCapabilities2),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceCapabilities2EXT, getCapabilitiesWithCounters),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceFormatsKHR, getFormats),
        STEPS_HOOK(vkGetPhysicalDeviceSurfaceFormats2KHR, getFormats2),
        STEPS_HOOK(vkGetPhysicalDeviceSurfacePresentModesKHR, getPresentModes),
        STEPS_HOOK(vkGetPhysicalDevicePresentRectanglesKHR, getPresentRectangles),
        STEPS_HOOK(vkGetDeviceGroupSurfacePresentModesKHR, getGroupPresentModes),
    };
}

} // namespace steps::simulator
