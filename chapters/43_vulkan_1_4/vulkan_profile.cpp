#include "43_vulkan_1_4/vulkan_profile.hpp"

#include "01_instance/instance.hpp"

#include <fmt/format.h>

namespace steps {

VulkanProfile guaranteesOfVulkan14() {
    using V10 = vk::PhysicalDeviceFeatures;
    using V11 = vk::PhysicalDeviceVulkan11Features;
    using V12 = vk::PhysicalDeviceVulkan12Features;
    using V14 = vk::PhysicalDeviceVulkan14Features;
    using Limits = vk::PhysicalDeviceLimits;

    VulkanProfile profile{.name = "VP_STEPS_vulkan_1_4", .apiVersion = VK_API_VERSION_1_4};
    profile.features = {
        {"fullDrawIndexUint32", &V10::fullDrawIndexUint32},
        {"imageCubeArray", &V10::imageCubeArray},
        {"independentBlend", &V10::independentBlend},
        {"sampleRateShading", &V10::sampleRateShading},
        {"drawIndirectFirstInstance", &V10::drawIndirectFirstInstance},
        {"depthClamp", &V10::depthClamp},
        {"depthBiasClamp", &V10::depthBiasClamp},
        {"samplerAnisotropy", &V10::samplerAnisotropy},
        {"fragmentStoresAndAtomics", &V10::fragmentStoresAndAtomics},
        {"shaderStorageImageExtendedFormats", &V10::shaderStorageImageExtendedFormats},
        {"shaderUniformBufferArrayDynamicIndexing", &V10::shaderUniformBufferArrayDynamicIndexing},
        {"shaderSampledImageArrayDynamicIndexing", &V10::shaderSampledImageArrayDynamicIndexing},
        {"shaderStorageBufferArrayDynamicIndexing", &V10::shaderStorageBufferArrayDynamicIndexing},
        {"shaderStorageImageArrayDynamicIndexing", &V10::shaderStorageImageArrayDynamicIndexing},
        {"shaderImageGatherExtended", &V10::shaderImageGatherExtended},
        {"shaderInt16", &V10::shaderInt16},
        {"largePoints", &V10::largePoints},
        {"samplerYcbcrConversion", &V11::samplerYcbcrConversion},
        {"storageBuffer16BitAccess", &V11::storageBuffer16BitAccess},
        {"variablePointers", &V11::variablePointers},
        {"variablePointersStorageBuffer", &V11::variablePointersStorageBuffer},
        {"samplerMirrorClampToEdge", &V12::samplerMirrorClampToEdge},
        {"scalarBlockLayout", &V12::scalarBlockLayout},
        {"shaderUniformTexelBufferArrayDynamicIndexing", &V12::shaderUniformTexelBufferArrayDynamicIndexing},
        {"shaderStorageTexelBufferArrayDynamicIndexing", &V12::shaderStorageTexelBufferArrayDynamicIndexing},
        {"shaderInt8", &V12::shaderInt8},
        {"storageBuffer8BitAccess", &V12::storageBuffer8BitAccess},
        {"globalPriorityQuery", &V14::globalPriorityQuery},
        {"shaderSubgroupRotate", &V14::shaderSubgroupRotate},
        {"shaderSubgroupRotateClustered", &V14::shaderSubgroupRotateClustered},
        {"shaderFloatControls2", &V14::shaderFloatControls2},
        {"shaderExpectAssume", &V14::shaderExpectAssume},
        {"bresenhamLines", &V14::bresenhamLines},
        {"vertexAttributeInstanceRateDivisor", &V14::vertexAttributeInstanceRateDivisor},
        {"indexTypeUint8", &V14::indexTypeUint8},
        {"maintenance5", &V14::maintenance5},
        {"pushDescriptor", &V14::pushDescriptor},
        {"dynamicRenderingLocalRead", &V14::dynamicRenderingLocalRead},
        {"maintenance6", &V14::maintenance6},
        {"pipelineRobustness", &V14::pipelineRobustness},
    };
    profile.limits = {
        {"maxImageDimension1D", &Limits::maxImageDimension1D, 8192},
        {"maxImageDimension2D", &Limits::maxImageDimension2D, 8192},
        {"maxImageDimension3D", &Limits::maxImageDimension3D, 512},
        {"maxImageDimensionCube", &Limits::maxImageDimensionCube, 8192},
        {"maxImageArrayLayers", &Limits::maxImageArrayLayers, 2048},
        {"maxUniformBufferRange", &Limits::maxUniformBufferRange, 65536},
        {"maxPushConstantsSize", &Limits::maxPushConstantsSize, 256},
        {"maxBoundDescriptorSets", &Limits::maxBoundDescriptorSets, 7},
        {"maxPerStageDescriptorUniformBuffers", &Limits::maxPerStageDescriptorUniformBuffers, 15},
        {"maxPerStageResources", &Limits::maxPerStageResources, 200},
        {"maxDescriptorSetUniformBuffers", &Limits::maxDescriptorSetUniformBuffers, 90},
        {"maxDescriptorSetStorageBuffers", &Limits::maxDescriptorSetStorageBuffers, 96},
        {"maxDescriptorSetStorageImages", &Limits::maxDescriptorSetStorageImages, 144},
        {"maxFragmentCombinedOutputResources", &Limits::maxFragmentCombinedOutputResources, 16},
        {"maxComputeWorkGroupInvocations", &Limits::maxComputeWorkGroupInvocations, 256},
        {"subTexelPrecisionBits", &Limits::subTexelPrecisionBits, 8},
        {"mipmapPrecisionBits", &Limits::mipmapPrecisionBits, 6},
        {"maxFramebufferWidth", &Limits::maxFramebufferWidth, 7680},
        {"maxFramebufferHeight", &Limits::maxFramebufferHeight, 7680},
        {"maxColorAttachments", &Limits::maxColorAttachments, 8},
    };
    return profile;
}

// [begin unmet]
std::vector<std::string> findUnmet(const VulkanProfile& profile, const vk::raii::PhysicalDevice& gpu,
                                   const GpuInfo& info) {
    // An older GPU must not be asked about the feature structs of a newer version.
    if (info.apiVersion < profile.apiVersion) {
        return {fmt::format("apiVersion is {}, not at least {}", versionText(info.apiVersion),
                            versionText(profile.apiVersion))};
    }
    std::vector<std::string> unmet;
    for (const auto& [name, feature] : profile.features) {
        if (!offers(gpu, info, {.features = {feature}})) {
            unmet.push_back(name + " is missing");
        }
    }
    for (const auto& [name, limit, least] : profile.limits) {
        if (info.limits.*limit < least) {
            unmet.push_back(fmt::format("{} is {}, not at least {}", name, info.limits.*limit, least));
        }
    }
    return unmet;
}
// [end unmet]

} // namespace steps
