#include "31_descriptor_strategies/support.hpp"

#include "01_instance/instance.hpp"
#include "31_descriptor_strategies/bindless.hpp"
#include "common/error.hpp"
#include "common/log.hpp"

#include <fmt/format.h>

namespace steps {
namespace {

// Each of these three enables all that a strategy needs and returns "", or enables nothing and returns what
// the GPU lacks.

std::string enablePush(Gpu& gpu) {
    if (!hasExtension(gpu.info.extensions, VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME)) {
        return VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME;
    }
    gpu.enabledExtensions.push_back(VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME);
    return "";
}

std::string enableArrays(Gpu& gpu) {
    if (gpu.info.features.shaderSampledImageArrayDynamicIndexing == VK_FALSE) {
        return "shaderSampledImageArrayDynamicIndexing";
    }
    gpu.enabledFeatures.shaderSampledImageArrayDynamicIndexing = VK_TRUE;
    return "";
}

std::string enableBindless(Gpu& gpu, vk::PhysicalDeviceVulkan12Features& enabled) {
    using Features = vk::PhysicalDeviceVulkan12Features;
    const Features has =
        gpu.physicalDevice.getFeatures2<vk::PhysicalDeviceFeatures2, Features>().get<Features>();
    if (!has.runtimeDescriptorArray || !has.shaderSampledImageArrayNonUniformIndexing ||
        !has.descriptorBindingPartiallyBound || !has.descriptorBindingSampledImageUpdateAfterBind ||
        !has.descriptorBindingUpdateUnusedWhilePending) {
        return "descriptor indexing for sampled images";
    }
    if (chooseTableSize(queryLimits12(gpu)) < pictureCount) {
        return fmt::format("room for {} update-after-bind images", pictureCount);
    }
    if (std::string lack = enableArrays(gpu); !lack.empty()) {
        return lack;
    }
    // [begin features]
    enabled.runtimeDescriptorArray = VK_TRUE;
    enabled.shaderSampledImageArrayNonUniformIndexing = VK_TRUE;
    enabled.descriptorBindingPartiallyBound = VK_TRUE;
    enabled.descriptorBindingSampledImageUpdateAfterBind = VK_TRUE;
    enabled.descriptorBindingUpdateUnusedWhilePending = VK_TRUE;
    // [end features]
    return "";
}

std::string enable(Strategy strategy, Gpu& gpu, const DeviceRequest& request) {
    switch (strategy) {
    case Strategy::push:
        return enablePush(gpu);
    case Strategy::array:
        return enableArrays(gpu);
    case Strategy::bindless:
        return enableBindless(gpu, request.features12);
    default:
        return "";
    }
}

} // namespace

vk::PhysicalDeviceVulkan12Properties queryLimits12(const Gpu& gpu) {
    using Limits = vk::PhysicalDeviceVulkan12Properties;
    return gpu.physicalDevice.getProperties2<vk::PhysicalDeviceProperties2, Limits>().get<Limits>();
}

std::vector<Strategy> enableStrategies(std::string_view wish, Gpu& gpu, const DeviceRequest& request) {
    std::vector<Strategy> enabled;
    for (std::size_t index = 0; index < strategyNames.size(); ++index) {
        const std::string_view name = strategyNames[index];
        if (wish != name && wish != "each") {
            continue;
        }
        const auto strategy = static_cast<Strategy>(index);
        const std::string lack = enable(strategy, gpu, request);
        if (lack.empty()) {
            enabled.push_back(strategy);
        } else if (wish == name) {
            throw Unsupported{fmt::format("this GPU lacks {}. Choose another --strategy.", lack)};
        } else {
            logNotice(fmt::format("'{}' is left out: this GPU lacks {}.", name, lack));
        }
    }
    return enabled;
}

} // namespace steps
