// What each format can do, and which images can therefore be made.
#include "gpu/decoy.hpp"
#include "gpu/offer.hpp"
#include "helpers.hpp"
#include "resources/objects.hpp"
#include "settings.hpp"

#include <bit>

namespace steps::simulator {
namespace {

const Dispatch& belowFormats(VkPhysicalDevice gpu) {
    return stackOf(gpu).below(Stage::formats);
}

/// A profile names the first 31 bits. The later ones only refine them, or go with a feature of the GPU.
VkFormatFeatureFlags2 widened(const Offer& offer, VkFormatFeatureFlags mask) {
    constexpr VkFormatFeatureFlags2 hostTransfer = VkFormatFeatureFlags2{1} << 46; // Early headers lack it.
    const bool stores =
        (mask & (VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT | VK_FORMAT_FEATURE_STORAGE_TEXEL_BUFFER_BIT)) != 0;
    const std::pair<VkFormatFeatureFlags2, bool> later[] = {
        {VK_FORMAT_FEATURE_2_STORAGE_READ_WITHOUT_FORMAT_BIT,
         stores && offer.allowsFeature("shaderStorageImageReadWithoutFormat")},
        {VK_FORMAT_FEATURE_2_STORAGE_WRITE_WITHOUT_FORMAT_BIT,
         stores && offer.allowsFeature("shaderStorageImageWriteWithoutFormat")},
        {VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT,
         (mask & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT) != 0},
        {hostTransfer,
         (mask & (VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT)) != 0 &&
             offer.allowsFeature("hostImageCopy")},
    };
    VkFormatFeatureFlags2 wide = mask == allFormatFeatures ? ~VkFormatFeatureFlags2{0} : mask & 0x7FFFFFFF;
    for (const auto& [bit, isKept] : later) {
        wide = isKept ? wide | bit : wide & ~bit;
    }
    return wide;
}

template <typename Properties>
void applyMask(VkPhysicalDevice handle, VkFormat format, Properties& properties) {
    const GpuProfile& gpu = profileOf(handle);
    const auto rule = gpu.formats.find(format);
    const VkFormatProperties masks =
        rule != gpu.formats.end() ? rule->second
                                  : VkFormatProperties{gpu.otherFormats, gpu.otherFormats, gpu.otherFormats};
    const auto keep = [&]<typename Flags>(Flags& features, VkFormatFeatureFlags mask) {
        features &= static_cast<Flags>(widened(offerOf(handle), mask));
    };
    keep(properties.linearTilingFeatures, gpu.linearTiling ? masks.linearTilingFeatures : 0);
    keep(properties.optimalTilingFeatures, masks.optimalTilingFeatures);
    keep(properties.bufferFeatures, masks.bufferFeatures);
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

std::string_view nameOfFormat(VkFormat format) {
    static const Type& formats = *findType("VkFormat");
    const char* name = nameOf(formats, format);
    return name != nullptr ? name : "";
}

/// The tables of mandatory formats hold for every type of image, but for those of depth and of blocks.
bool isMandatoryType(VkFormat format, VkImageType type) {
    const std::string_view name = nameOfFormat(format);
    if (name.starts_with("VK_FORMAT_BC")) {
        return type != VK_IMAGE_TYPE_1D;
    }
    return type == VK_IMAGE_TYPE_2D ||
           (aspectsOf(format) == VK_IMAGE_ASPECT_COLOR_BIT && name.find("_BLOCK") == std::string_view::npos);
}

/// Each usage has a limit of its own, by the kind of format.
VkSampleCountFlags sampleCountsFor(VkPhysicalDevice gpu, const VkPhysicalDeviceImageFormatInfo2& image) {
    const VkPhysicalDeviceLimits limits = limitsOf(gpu);
    const bool isColor = aspectsOf(image.format) == VK_IMAGE_ASPECT_COLOR_BIT;
    const bool isInteger = isColor && nameOfFormat(image.format).find("INT") != std::string_view::npos;
    VkSampleCountFlags counts =
        isColor ? limits.framebufferColorSampleCounts : limits.framebufferDepthSampleCounts;
    const auto integers = profileOf(gpu).limits.find("framebufferIntegerColorSampleCounts");
    if (isInteger && integers != profileOf(gpu).limits.end()) {
        counts &= static_cast<VkSampleCountFlags>(integers->second.front());
    }
    if ((image.usage & VK_IMAGE_USAGE_SAMPLED_BIT) != 0) {
        counts &= isInteger ? limits.sampledImageIntegerSampleCounts
                  : isColor ? limits.sampledImageColorSampleCounts
                            : limits.sampledImageDepthSampleCounts;
    }
    if ((image.usage & VK_IMAGE_USAGE_STORAGE_BIT) != 0) {
        counts &= limits.storageImageSampleCounts;
    }
    return counts | VK_SAMPLE_COUNT_1_BIT;
}

/// Holds the driver's answer to the simulated features and limits.
VkResult restrictImage(VkPhysicalDevice gpu, const VkPhysicalDeviceImageFormatInfo2& image,
                       VkImageFormatProperties& out) {
    VkFormatProperties format{};
    getFormat(gpu, image.format, &format);
    const VkFormatFeatureFlags features =
        image.tiling == VK_IMAGE_TILING_LINEAR ? format.linearTilingFeatures : format.optimalTilingFeatures;
    if (!allowsUsage(features, (image.flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT) != 0 ? 0 : image.usage) ||
        (!profileOf(gpu).otherImageTypes && !isMandatoryType(image.format, image.type))) {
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
    out.sampleCounts &= sampleCountsFor(gpu, image);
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
    if (gpu.formats.empty() && gpu.otherFormats != 0 && gpu.linearTiling && gpu.otherImageTypes &&
        gpu.limits.empty() && gpu.features.allowsAll() && !profile().decoy) {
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
