#include "disabled_checks.hpp"

#include "common/validation_log.hpp"
#include "helpers.hpp"
#include "report.hpp"
#include "settings.hpp"

#include <span>

namespace steps::simulator {
namespace {

bool disablesByFeatures(const void* chain) {
    const auto* features =
        findInChain<VkValidationFeaturesEXT>(chain, VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT);
    const auto isACheck = [](VkValidationFeatureDisableEXT part) {
        return part != VK_VALIDATION_FEATURE_DISABLE_UNIQUE_HANDLES_EXT &&
               part != VK_VALIDATION_FEATURE_DISABLE_SHADER_VALIDATION_CACHE_EXT;
    };
    return features != nullptr && std::ranges::any_of(std::span{features->pDisabledValidationFeatures,
                                                                features->disabledValidationFeatureCount},
                                                      isACheck);
}

bool disablesByFlags(const void* chain) {
    const auto* flags = findInChain<VkValidationFlagsEXT>(chain, VK_STRUCTURE_TYPE_VALIDATION_FLAGS_EXT);
    return flags != nullptr && flags->disabledValidationCheckCount > 0;
}

/// The settings file overrules the program's other settings. These two make validation ignore that file's.
bool disablesBySettings([[maybe_unused]] const void* chain) {
#ifdef VK_EXT_layer_settings
    while (const auto* info = findInChain<VkLayerSettingsCreateInfoEXT>(
               chain, VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT)) {
        for (const VkLayerSettingEXT& setting : std::span{info->pSettings, info->settingCount}) {
            const std::string_view name{setting.pSettingName};
            if (std::string_view{setting.pLayerName} == validationLayerName && setting.valueCount > 0 &&
                (name == "enables" || name == "disables")) {
                return true;
            }
        }
        chain = info->pNext;
    }
#endif
    return false;
}

} // namespace

void reportDisabledChecks(const VkInstanceCreateInfo& info) {
    if (!profile().name.empty() &&
        (disablesByFeatures(info.pNext) || disablesByFlags(info.pNext) || disablesBySettings(info.pNext))) {
        reportFinding("unchecked", "The program switches validation's checks off, so it cannot be judged.");
    }
}

} // namespace steps::simulator
