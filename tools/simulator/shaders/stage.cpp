#include "shaders/stage.hpp"

#include "common/environment.hpp"
#include "report.hpp"
#include "settings.hpp"
#include "shaders/shaders.hpp"

#include <fmt/format.h>

#include <utility>

namespace steps::simulator {
namespace {

/// Where Mesa would look.
std::filesystem::path cacheFolder() {
    if (std::string chosen = getEnvironment("MESA_SHADER_CACHE_DIR"); !chosen.empty()) {
        return chosen;
    }
    const std::string caches = getEnvironment("XDG_CACHE_HOME");
    return std::filesystem::path{caches.empty() ? getEnvironment("HOME") + "/.cache" : caches} / "vksteps";
}

} // namespace

std::vector<std::pair<const char*, const char*>> validationSettingsFor(const ShaderProfile& shaders) {
    if (!shaders.assisted) {
        return {};
    }
    return {
        {"VK_LAYER_GPUAV_ENABLE", "1"},
        // The faulty access is then left out, so that the program lives to hear of it.
        {"VK_LAYER_GPUAV_SAFE_MODE", "1"},
        // This one objects to undefined values that are thrown away. Our own checks follow them to their end.
        {"VK_LAYER_GPUAV_SHADER_SANITIZER", "0"},
        // Two notices about these settings, and not about the program: that they are slow, and need features.
        {"VK_LAYER_MESSAGE_ID_FILTER", "VALIDATION-SETTINGS,WARNING-Setting-Limit-Adjusted"},
    };
}

void prepareEnvironment(const ShaderProfile& shaders) {
    static auto& before = *new std::map<const char*, std::string>;
    for (const auto& [name, value] : std::exchange(before, {})) {
        setEnvironment(name, value);
    }
    const auto change = [](const char* name, const std::string& value) {
        before[name] = getEnvironment(name);
        setEnvironment(name, value);
    };
    if (shaders.subgroupSize) {
        // It can do 16 too, but then crashes when it draws to a narrow format, such as R8G8.
        const std::string width = std::to_string(32 * std::clamp(*shaders.subgroupSize, 4U, 8U));
        change("LP_NATIVE_VECTOR_WIDTH", width);
        // Mesa's cache would mix up the widths, so each has its own.
        const std::filesystem::path cache = cacheFolder() / ("mesa-width-" + width);
        std::error_code ignored; // Mesa then does without.
        create_directories(cache, ignored);
        change("MESA_SHADER_CACHE_DIR", cache.string());
    }
    for (const auto& [name, value] : validationSettingsFor(shaders)) {
        change(name, value);
    }
}

void checkSubgroupSize(VkPhysicalDevice gpu) {
    const std::optional<std::uint32_t> wanted = profile().shaders.subgroupSize;
    const auto ask = stackOf(gpu).driver().vkGetPhysicalDeviceProperties2;
    if (wanted && ask != nullptr) {
        VkPhysicalDeviceSubgroupProperties subgroups{
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES};
        VkPhysicalDeviceProperties2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                        .pNext = &subgroups};
        ask(gpu, &all);
        if (subgroups.subgroupSize != *wanted && subgroups.subgroupSize != 0) {
            reportUnchecked(fmt::format("Subgroups of {} invocations. This driver's have {}.", *wanted,
                                        subgroups.subgroupSize));
        }
    }
}

Hooks shaderHooks() {
    const ShaderProfile& shaders = profile().shaders;
    if (shaders.assisted) {
#ifdef STEPS_HAS_SPIRV_TOOLS
        return joined(assistedHooks(), idlePointerHooks());
#else
        return assistedHooks();
#endif
    }
    if (!shaders.checks && !shaders.halfPrecision && !shaders.reversedWorkgroups) {
        return {};
    }
#ifdef STEPS_HAS_SPIRV_TOOLS
    return joined(joined(shaderDeviceHooks(), shaderPipelineHooks()),
                  joined(shaderChannelHooks(), shaderCommandHooks()));
#else
    reportUnchecked("The shaders, since the simulator was built without SPIRV-Tools and SPIRV-Headers.");
    return {};
#endif
}

} // namespace steps::simulator
