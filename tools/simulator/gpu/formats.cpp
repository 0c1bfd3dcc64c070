// What each format can do, and which images can therefore be made.
#include "gpu/decoy.hpp"
#include "helpers.hpp"
#include "resources/objects.hpp"
#include "settings.hpp"

#include <bit>

namespace steps::simulator {
namespace {

const Dispatch& belowFormats(VkPhysicalDevice gpu) {
    return stackOf(gpu).below(Stage::formats);
}

VkFormatFeatureFlags2 maskFor(VkPhysicalDevice handle, VkFormat format) {
    const GpuProfile& gpu = profileOf(handle);
    const auto rule = gpu.formats.find(format);
    const VkFormatFeatureFlags mask = rule != gpu.formats.end() ? rule->second : gpu.otherFormats;
    if (mask == allFormatFeatures) {
        return ~VkFormatFeatureFlags2{0};
    }
    // A profile names the first 31 bits. The later ones only refine them.
    VkFormatFeatureFlags2 wide = mask & 0x7FFFFFFF;
    if ((mask & (VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT | VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_BIT)) != 0) {
        wide |= VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT |
                VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT;
    }
    if ((mask & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT) != 0) {
        wide |= VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT;
    }
    return wide;
}

template <typename Properties>
void applyMask(VkPhysicalDevice gpu, VkFormat format, Properties& properties) {
    const auto mask = static_cast<decltype(properties.bufferFeatures)>(maskFor(gpu, format));
    properties.linearTilingFeatures &= profileOf(gpu).linearTiling ? mask : 0;
    properties.optimalTilingFeatures &= mask;
    properties.bufferFeatures &= mask;
}

VKAPI_ATTR void VKAPI_CALL getFormat(VkPhysicalDevice gpu, VkFormat format, VkFormatProperties* out) {
    belowFormats(gpu).vkGetPhysicalDeviceFormatProperties(gpu, format, out);
    applyMask(gpu, format, *out);
}

VKAPI_ATTR void VKAPI_CALL getFormat2(VkPhysicalDevice gpu, VkFormat format, VkFormatProperties2* out) {
    belowFormats(gpu).vkGetPhysicalDeviceFormatProperties2(gpu, format, out);
    applyMask(gpu, format, out->formatProperties);
    if (auto* wide = findInChain<VkFormatProperties3>(out->pNext, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3)) {
        applyMask(gpu, format, *wide);
    }
}

bool allowsUsage(VkFormatFeatureFlags features, VkImageUsageFlags usage) {
    constexpr std::pair<VkImageUsageFlags, VkFormatFeatureFlags> needs[] = {
        {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VK_FORMAT_FEATURE_TRANSFER_SRC_BIT},
        {VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_FORMAT_FEATURE_TRANSFER_DST_BIT},
        {VK_IMAGE_USAGE_SAMPLED_BIT, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT},
        {VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT},
        {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
        {VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT},
        {VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
         VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT},
    };
    return features != 0 && std::ranges::all_of(needs, [&](const auto& need) {
               return (usage & need.first) == 0 || (features & need.second) != 0;
           });
}

/// Holds the driver's answer to the simulated features and limits.
VkResult restrictImage(VkPhysicalDevice gpu, const VkPhysicalDeviceImageFormatInfo2& image,
                       VkImageFormatProperties& out) {
    VkFormatProperties format{};
    getFormat(gpu, image.format, &format);
    const VkFormatFeatureFlags features =
        image.tiling == VK_IMAGE_TILING_LINEAR ? format.linearTilingFeatures : format.optimalTilingFeatures;
    if (!allowsUsage(features, (image.flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT) != 0 ? 0 : image.usage)) {
        out = {};
        return VK_ERROR_FORMAT_NOT_SUPPORTED;
    }
    const VkPhysicalDeviceLimits limits = limitsOf(gpu);
    const std::uint32_t side = image.type == VK_IMAGE_TYPE_3D ? limits.maxImageDimension3D
                               : image.type == VK_IMAGE_TYPE_1D
                                   ? limits.maxImageDimension1D
                                   : std::max(limits.maxImageDimension2D, limits.maxImageDimensionCube);
    for (std::uint32_t* length : {&out.maxExtent.width, &out.maxExtent.height, &out.maxExtent.depth}) {
        *length = std::min(*length, side);
    }
    out.maxMipLevels = std::min(out.maxMipLevels, static_cast<std::uint32_t>(std::bit_width(side)));
    out.maxArrayLayers = std::min(out.maxArrayLayers, limits.maxImageArrayLayers);
    out.sampleCounts &= aspectsOf(image.format) == VK_IMAGE_ASPECT_COLOR_BIT
                            ? limits.framebufferColorSampleCounts
                            : limits.framebufferDepthSampleCounts;
    if ((features &
         (VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT)) == 0) {
        out.sampleCounts = VK_SAMPLE_COUNT_1_BIT;
    }
    return VK_SUCCESS;
}

VKAPI_ATTR VkResult VKAPI_CALL getImageFormat(VkPhysicalDevice gpu, VkFormat format, VkImageType type,
                                              VkImageTiling tiling, VkImageUsageFlags usage,
                                              VkImageCreateFlags flags, VkImageFormatProperties* out) {
    const VkResult result = belowFormats(gpu).vkGetPhysicalDeviceImageFormatProperties(
        gpu, format, type, tiling, usage, flags, out);
    return result != VK_SUCCESS
               ? result
               : restrictImage(
                     gpu, {.format = format, .type = type, .tiling = tiling, .usage = usage, .flags = flags},
                     *out);
}

VKAPI_ATTR VkResult VKAPI_CALL getImageFormat2(VkPhysicalDevice gpu,
                                               const VkPhysicalDeviceImageFormatInfo2* info,
                                               VkImageFormatProperties2* out) {
    const VkResult result = belowFormats(gpu).vkGetPhysicalDeviceImageFormatProperties2(gpu, info, out);
    return result != VK_SUCCESS ? result : restrictImage(gpu, *info, out->imageFormatProperties);
}

} // namespace

Hooks formatHooks() {
    const GpuProfile& gpu = profile().gpu;
    if (gpu.formats.empty() && gpu.otherFormats != 0 && gpu.linearTiling && gpu.limits.empty() &&
        !profile().decoy) {
        return {};
    }
    return {
        STEPS_HOOK(vkGetPhysicalDeviceFormatProperties, getFormat),
        STEPS_HOOK(vkGetPhysicalDeviceFormatProperties2, getFormat2),
        STEPS_HOOK(vkGetPhysicalDeviceImageFormatProperties, getImageFormat),
        STEPS_HOOK(vkGetPhysicalDeviceImageFormatProperties2, getImageFormat2),
    };
}

} // namespace steps::simulator
