#include "02_validation/validation.hpp"

#include "common/environment.hpp"
#include "common/layers.hpp"

namespace steps {
namespace {

// [begin shader-accesses]
/// Synchronization validation ignores what shaders read and write, unless this setting is on. The layer reads
/// it from the environment when the instance is created. A value that the user has set is kept.
void checkShaderAccessesToo() {
    constexpr const char* setting = "VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC";
    if (getEnvironment(setting).empty()) {
        setEnvironment(setting, "1");
    }
}
// [end shader-accesses]

} // namespace

// [begin extra-checks]
std::vector<vk::ValidationFeatureEnableEXT> chooseExtraChecks(const ValidationSettings& settings) {
    std::vector<vk::ValidationFeatureEnableEXT> checks;
    if (settings.mode == Validation::strict) {
        checks.push_back(vk::ValidationFeatureEnableEXT::eSynchronizationValidation);
    }
    if (settings.bestPractices) {
        checks.push_back(vk::ValidationFeatureEnableEXT::eBestPractices);
    }
    if (settings.shaderPrintf) {
        checks.push_back(vk::ValidationFeatureEnableEXT::eDebugPrintf);
    }
    return checks;
}
// [end extra-checks]

ValidatedInstance createValidatedInstance(InstanceRequest request, const ValidationSettings& settings,
                                          Findings& findings) {
    ValidatedInstance instance{.log =
                                   std::make_unique<MessageLog>(findings, settings.filter, settings.logFile)};

    if (settings.mode == Validation::strict) {
        checkShaderAccessesToo();
    }

    // [begin enable-layer]
    if (settings.mode != Validation::off) {
        instance.validating =
            hasLayer(instance.context.enumerateInstanceLayerProperties(), validationLayerName);
        if (instance.validating) {
            request.layers.push_back(validationLayerName);
        } else {
            reportMissingValidation(settings.mode);
        }
    }
    // The loader itself offers this extension, so names and labels work with or without the layer.
    request.extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    // [end enable-layer]

    // [begin chain]
    // A messenger cannot exist before its instance. To get messages while the instance is created and
    // destroyed, we put the messenger's create info into the instance's pNext chain.
    vk::DebugUtilsMessengerCreateInfoEXT duringCreation = instance.log->messengerInfo();
    duringCreation.pNext = request.next;
    request.next = &duringCreation;

    const std::vector<vk::ValidationFeatureEnableEXT> checks = chooseExtraChecks(settings);
    const vk::ValidationFeaturesEXT features{
        .pNext = request.next,
        .enabledValidationFeatureCount = static_cast<std::uint32_t>(checks.size()),
        .pEnabledValidationFeatures = checks.data(),
    };
    if (instance.validating && !checks.empty()) {
        request.extensions.push_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
        request.next = &features;
    }
    // [end chain]

    // [begin create]
    instance.handle = createInstance(instance.context, request);
    instance.messenger = vk::raii::DebugUtilsMessengerEXT{instance.handle, instance.log->messengerInfo()};
    // [end create]
    return instance;
}

} // namespace steps
