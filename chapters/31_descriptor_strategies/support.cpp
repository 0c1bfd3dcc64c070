#include "31_descriptor_strategies/support.hpp"

#include "31_descriptor_strategies/bindless.hpp"
#include "common/error.hpp"
#include "common/log.hpp"

#include <fmt/format.h>

namespace steps {
namespace {

const char* nameOf(Strategy strategy) {
    return strategyNames[static_cast<std::size_t>(strategy)];
}

std::vector<Strategy> strategiesNamed(std::string_view wish) {
    std::vector<Strategy> strategies;
    for (std::size_t index = 0; index < strategyNames.size(); ++index) {
        if (wish == strategyNames[index] || wish == "each") {
            strategies.push_back(static_cast<Strategy>(index));
        }
    }
    return strategies;
}

std::vector<FeatureSet> featuresFor(Strategy strategy) {
    switch (strategy) {
    case Strategy::push:
        return {pushDescriptors};
    case Strategy::array:
        return {dynamicIndexing};
    case Strategy::bindless:
        return {descriptorIndexing, dynamicIndexing};
    default:
        return {};
    }
}

/// The first thing that the strategy needs and the GPU lacks. It is empty if the GPU has everything.
std::string findLack(Strategy strategy, const Gpu& gpu) {
    for (const FeatureSet& set : featuresFor(strategy)) {
        if (!gpu.has(set)) {
            return set.name;
        }
    }
    if (strategy == Strategy::bindless && chooseTableSize(queryLimits12(gpu)) < pictureCount) {
        return fmt::format("room for {} update-after-bind images", pictureCount);
    }
    return "";
}

} // namespace

vk::PhysicalDeviceVulkan12Properties queryLimits12(const Gpu& gpu) {
    using Limits = vk::PhysicalDeviceVulkan12Properties;
    return gpu.physicalDevice.getProperties2<vk::PhysicalDeviceProperties2, Limits>().get<Limits>();
}

std::vector<FeatureSet> featuresForStrategies(std::string_view wish) {
    std::vector<FeatureSet> sets;
    for (const Strategy strategy : strategiesNamed(wish)) {
        const std::vector<FeatureSet> needed = featuresFor(strategy);
        sets.insert(sets.end(), needed.begin(), needed.end());
    }
    return sets;
}

std::vector<Strategy> chooseStrategies(std::string_view wish, const Gpu& gpu) {
    std::vector<Strategy> chosen;
    for (const Strategy strategy : strategiesNamed(wish)) {
        const std::string lack = findLack(strategy, gpu);
        if (lack.empty()) {
            chosen.push_back(strategy);
        } else if (wish == nameOf(strategy)) {
            throw Unsupported{fmt::format("this GPU lacks {}. Choose another --strategy.", lack)};
        } else {
            logNotice(fmt::format("'{}' is left out: this GPU lacks {}.", nameOf(strategy), lack));
        }
    }
    return chosen;
}

} // namespace steps
