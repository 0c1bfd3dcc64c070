// VK_EXT_headless_surface. The layer answers for these surfaces itself, so they are the same on every driver.
#include "surface.hpp"

#include "helpers.hpp"
#include "registry.hpp"

namespace steps::simulator {
namespace {

using Surfaces = Registry<HeadlessSurface>;

constexpr VkSurfaceFormatKHR formats[] = {
    {VK_FORMAT_B8G8R8A8_SRGB, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR},
    {VK_FORMAT_B8G8R8A8_UNORM, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR},
    {VK_FORMAT_R8G8B8A8_SRGB, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR},
    {VK_FORMAT_R8G8B8A8_UNORM, VK_COLOR_SPACE_SRGB_NONLINEAR_KHR},
};
constexpr VkPresentModeKHR presentModes[] = {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_MAILBOX_KHR,
                                             VK_PRESENT_MODE_IMMEDIATE_KHR};
/// As an extent, this means that the swapchain decides the size.
constexpr std::uint32_t undecided = 0xFFFFFFFF;

const Dispatch& belowSurface(const void* handle) {
    return stackOf(handle).below(Stage::surface);
}

bool isHeadless(VkPhysicalDevice gpu, VkSurfaceKHR surface) {
    return findHeadlessSurface(instanceOf(gpu), surface) != nullptr;
}

VkSurfaceCapabilitiesKHR capabilitiesOn(VkPhysicalDevice gpu) {
    VkPhysicalDeviceProperties properties{};
    belowSurface(gpu).vkGetPhysicalDeviceProperties(gpu, &properties);
    const VkPhysicalDeviceLimits& limits = properties.limits;
    return {
        .minImageCount = 2,
        .maxImageCount = 0,
        .currentExtent = {undecided, undecided},
        .minImageExtent = {1, 1},
        .maxImageExtent = {std::min(limits.maxImageDimension2D, limits.maxFramebufferWidth),
                           std::min(limits.maxImageDimension2D, limits.maxFramebufferHeight)},
        .maxImageArrayLayers = 1,
        .supportedTransforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .currentTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        // What every GPU supports for all four formats.
        .supportedUsageFlags = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
                               VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                               VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
}

VKAPI_ATTR VkResult VKAPI_CALL createSurface(VkInstance instance, const VkHeadlessSurfaceCreateInfoEXT*,
                                             const VkAllocationCallbacks*, VkSurfaceKHR* handle) {
    auto surface = std::make_unique<HeadlessSurface>();
    *handle = handleFor<VkSurfaceKHR>(surface.get());
    Surfaces::get().add(&instanceOf(instance), bitsOf(*handle), std::move(surface));
    return VK_SUCCESS;
}

VKAPI_ATTR void VKAPI_CALL destroySurface(VkInstance instance, VkSurfaceKHR surface,
                                          const VkAllocationCallbacks* allocator) {
    if (!Surfaces::get().take(&instanceOf(instance), bitsOf(surface))) {
        belowSurface(instance).vkDestroySurfaceKHR(instance, surface, allocator);
    }
}

VKAPI_ATTR void VKAPI_CALL destroyLeakedSurfaces(VkInstance instance,
                                                 const VkAllocationCallbacks* allocator) {
    while (Surfaces::get().takeAny(&instanceOf(instance))) {
    }
    belowSurface(instance).vkDestroyInstance(instance, allocator);
}

VKAPI_ATTR VkResult VKAPI_CALL getSupport(VkPhysicalDevice gpu, std::uint32_t family, VkSurfaceKHR surface,
                                          VkBool32* supported) {
    if (!isHeadless(gpu, surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surface, supported);
    }
    std::uint32_t count = 0;
    belowSurface(gpu).vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, nullptr);
    std::vector<VkQueueFamilyProperties> families(count);
    belowSurface(gpu).vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, families.data());
    *supported =
        family < count && (families[family].queueFlags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT)) != 0;
    return VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL getCapabilities(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                               VkSurfaceCapabilitiesKHR* capabilities) {
    if (!isHeadless(gpu, surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, capabilities);
    }
    *capabilities = capabilitiesOn(gpu);
    return VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL getCapabilities2(VkPhysicalDevice gpu,
                                                const VkPhysicalDeviceSurfaceInfo2KHR* info,
                                                VkSurfaceCapabilities2KHR* out) {
    if (!isHeadless(gpu, info->surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceCapabilities2KHR(gpu, info, out);
    }
    out->surfaceCapabilities = capabilitiesOn(gpu);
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
    if (!isHeadless(gpu, surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceCapabilities2EXT(gpu, surface, out);
    }
    const VkSurfaceCapabilitiesKHR plain = capabilitiesOn(gpu);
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
    return isHeadless(gpu, surface)
               ? enumerate(formats, count, out)
               : belowSurface(gpu).vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, count, out);
}

VKAPI_ATTR VkResult VKAPI_CALL getFormats2(VkPhysicalDevice gpu, const VkPhysicalDeviceSurfaceInfo2KHR* info,
                                           std::uint32_t* count, VkSurfaceFormat2KHR* out) {
    if (!isHeadless(gpu, info->surface)) {
        return belowSurface(gpu).vkGetPhysicalDeviceSurfaceFormats2KHR(gpu, info, count, out);
    }
    VkSurfaceFormatKHR plain[std::size(formats)];
    const VkResult result = enumerate(formats, count, out != nullptr ? plain : nullptr);
    for (std::uint32_t index = 0; out != nullptr && index < *count; ++index) {
        out[index].surfaceFormat = plain[index];
    }
    return result;
}

VKAPI_ATTR VkResult VKAPI_CALL getPresentModes(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                               std::uint32_t* count, VkPresentModeKHR* out) {
    return isHeadless(gpu, surface)
               ? enumerate(presentModes, count, out)
               : belowSurface(gpu).vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, count, out);
}

VKAPI_ATTR VkResult VKAPI_CALL getPresentRectangles(VkPhysicalDevice gpu, VkSurfaceKHR surface,
                                                    std::uint32_t* count, VkRect2D* out) {
    return isHeadless(gpu, surface)
               ? enumerate(std::array{VkRect2D{.extent = capabilitiesOn(gpu).maxImageExtent}}, count, out)
               : belowSurface(gpu).vkGetPhysicalDevicePresentRectanglesKHR(gpu, surface, count, out);
}

VKAPI_ATTR VkResult VKAPI_CALL getGroupPresentModes(VkDevice device, VkSurfaceKHR surface,
                                                    VkDeviceGroupPresentModeFlagsKHR* modes) {
    if (findHeadlessSurface(*deviceOf(device).instance, surface) == nullptr) {
        return belowSurface(device).vkGetDeviceGroupSurfacePresentModesKHR(device, surface, modes);
    }
    *modes = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
    return VK_SUCCESS;
}

} // namespace

HeadlessSurface* findHeadlessSurface(const Instance& instance, VkSurfaceKHR surface) {
    return Surfaces::get().find(&instance, bitsOf(surface));
}

Hooks surfaceHooks() {
    return {
        STEPS_HOOK(vkCreateHeadlessSurfaceEXT, createSurface),
        STEPS_HOOK(vkDestroySurfaceKHR, destroySurface),
        STEPS_HOOK(vkDestroyInstance, destroyLeakedSurfaces),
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
