// The five techniques of this chapter: how to ask for each, and whether the GPU gave it.
#pragma once

#include "05_device/gpu.hpp"

#include <string>
#include <vector>

namespace steps {

// [begin sets]
/// Every Vulkan 1.4 GPU has this one.
inline const FeatureSet localRead{
    .name = "dynamicRenderingLocalRead",
    .features = {&vk::PhysicalDeviceVulkan14Features::dynamicRenderingLocalRead},
    .apiVersion = VK_API_VERSION_1_4,
};
/// Part of Vulkan 1.4, but optional.
inline const FeatureSet hostImageCopy{
    .name = "hostImageCopy",
    .features = {&vk::PhysicalDeviceVulkan14Features::hostImageCopy},
    .apiVersion = VK_API_VERSION_1_4,
};
/// These two are extensions, which a Vulkan 1.3 GPU may have and a Vulkan 1.4 GPU may lack.
inline const FeatureSet shaderObjects{
    .name = VK_EXT_SHADER_OBJECT_EXTENSION_NAME,
    .extensions = {VK_EXT_SHADER_OBJECT_EXTENSION_NAME},
    .features = {&vk::PhysicalDeviceShaderObjectFeaturesEXT::shaderObject},
};
inline const FeatureSet unifiedLayouts{
    .name = VK_KHR_UNIFIED_IMAGE_LAYOUTS_EXTENSION_NAME,
    .extensions = {VK_KHR_UNIFIED_IMAGE_LAYOUTS_EXTENSION_NAME},
    .features = {&vk::PhysicalDeviceUnifiedImageLayoutsFeaturesKHR::unifiedImageLayouts},
};
// [end sets]

/// The values that `without` may have below.
std::vector<std::string> techniqueNames();

/// Asks for every technique as optional, except the one that `without` names, or for none if that is "all".
/// It is for a Gpu with a window.
GpuExtras askForTechniques(const std::string& without);

bool hasPresentFences(const Gpu& gpu);

/// Prints a notice for each technique that was asked for and that the GPU lacks.
void reportFallbacks(const Gpu& gpu, const std::string& without);

} // namespace steps
