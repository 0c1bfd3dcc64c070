#include "02_validation/c_api.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef VkDebugUtilsMessageSeverityFlagBitsEXT Severity;

// [begin filter]
static bool shouldShow(Severity severity, const char* id, const MessageFilter* filter) {
    for (uint32_t index = 0; index < filter->ignoredIds.count; ++index) {
        if (strcmp(id, filter->ignoredIds.names[index]) == 0) {
            return false;
        }
    }
    // The loader warns about each installed driver whose hardware is missing, which is no fault of ours.
    const bool fromLoader = strcmp(id, "Loader Message") == 0;
    return filter->verbose || (severity >= VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT && !fromLoader);
}

static bool isFinding(Severity severity, VkDebugUtilsMessageTypeFlagsEXT types) {
    const VkDebugUtilsMessageTypeFlagsEXT complaints =
        VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT;
    return severity >= VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT && (types & complaints) != 0;
}
// [end filter]

static const char* severityName(Severity severity) {
    switch (severity) {
    case VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT:
        return "Error";
    case VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT:
        return "Warning";
    case VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT:
        return "Info";
    default:
        return "Verbose";
    }
}

// [begin write]
static void writeMessage(Severity severity, const char* id,
                         const VkDebugUtilsMessengerCallbackDataEXT* data) {
    // Flushing first keeps the two streams in order when they share a pipe.
    fflush(stdout);
    const char* text = data->pMessage != NULL ? data->pMessage : "";
    fprintf(stderr, "[Vulkan %s] %s\n  %s\n", severityName(severity), id, text);
    for (uint32_t index = 0; index < data->objectCount; ++index) {
        if (data->pObjects[index].pObjectName != NULL) {
            fprintf(stderr, "  Object: \"%s\"\n", data->pObjects[index].pObjectName);
        }
    }
}
// [end write]

// [begin callback]
static VKAPI_ATTR VkBool32 VKAPI_CALL onMessage(Severity severity, VkDebugUtilsMessageTypeFlagsEXT types,
                                                const VkDebugUtilsMessengerCallbackDataEXT* data,
                                                void* userData) {
    MessageLog* log = userData;
    const char* id = data->pMessageIdName != NULL ? data->pMessageIdName : "";
    if (shouldShow(severity, id, &log->filter)) {
        writeMessage(severity, id, data);
        if (isFinding(severity, types)) {
            ++log->findings;
        }
    }
    // VK_TRUE would make the call fail, so the program would behave differently without the layer.
    return VK_FALSE;
}
// [end callback]

// [begin messenger-info]
static VkDebugUtilsMessengerCreateInfoEXT messengerInfo(MessageLog* log) {
    VkDebugUtilsMessageSeverityFlagsEXT severities =
        VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
    if (log->filter.verbose) {
        severities |=
            VK_DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_VERBOSE_BIT_EXT;
    }
    return (VkDebugUtilsMessengerCreateInfoEXT){
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = severities,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = onMessage,
        .pUserData = log,
    };
}
// [end messenger-info]

// [begin extra-checks]
typedef struct ExtraChecks {
    VkValidationFeatureEnableEXT items[2];
    uint32_t count;
} ExtraChecks;

static ExtraChecks chooseExtraChecks(const ValidationSettings* settings) {
    ExtraChecks checks = {0};
    if (settings->synchronization) {
        checks.items[checks.count++] = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    }
    if (settings->bestPractices) {
        checks.items[checks.count++] = VK_VALIDATION_FEATURE_ENABLE_BEST_PRACTICES_EXT;
    }
    return checks;
}
// [end extra-checks]

// [begin load-functions]
PFN_vkVoidFunction loadFunction(VkInstance instance, const char* name) {
    const PFN_vkVoidFunction function = vkGetInstanceProcAddr(instance, name);
    if (function == NULL) {
        fail(exitFailed, "the instance has no function %s. Enable the extension that it belongs to.", name);
    }
    return function;
}

static DebugUtils loadDebugUtils(VkInstance instance) {
    DebugUtils debug;
    debug.createMessenger =
        (PFN_vkCreateDebugUtilsMessengerEXT)loadFunction(instance, "vkCreateDebugUtilsMessengerEXT");
    debug.destroyMessenger =
        (PFN_vkDestroyDebugUtilsMessengerEXT)loadFunction(instance, "vkDestroyDebugUtilsMessengerEXT");
    debug.setObjectName =
        (PFN_vkSetDebugUtilsObjectNameEXT)loadFunction(instance, "vkSetDebugUtilsObjectNameEXT");
    debug.beginLabel =
        (PFN_vkCmdBeginDebugUtilsLabelEXT)loadFunction(instance, "vkCmdBeginDebugUtilsLabelEXT");
    debug.endLabel = (PFN_vkCmdEndDebugUtilsLabelEXT)loadFunction(instance, "vkCmdEndDebugUtilsLabelEXT");
    return debug;
}
// [end load-functions]

ValidatedInstance createValidatedInstance(InstanceRequest request, const ValidationSettings* settings) {
    ValidatedInstance instance = {.log = allocateArray(1, sizeof(MessageLog))};
    instance.log->filter = settings->filter;

    // [begin enable-layer]
    const NameList layers = chooseLayers();
    instance.validating = layers.count > 0;
    if (instance.validating) {
        addName(&request.layers, validationLayerName);
    }
    // The loader itself offers this extension, so names and labels work with or without the layer.
    addName(&request.extensions, VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    // [end enable-layer]

    // [begin chain]
    // A messenger cannot exist before its instance. To get messages while the instance is created and
    // destroyed, we put the messenger's create info into the instance's pNext chain.
    VkDebugUtilsMessengerCreateInfoEXT duringCreation = messengerInfo(instance.log);
    duringCreation.pNext = request.next;
    request.next = &duringCreation;

    const ExtraChecks checks = chooseExtraChecks(settings);
    const VkValidationFeaturesEXT features = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .pNext = request.next,
        .enabledValidationFeatureCount = checks.count,
        .pEnabledValidationFeatures = checks.items,
    };
    if (instance.validating && checks.count > 0) {
        addName(&request.extensions, VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
        request.next = &features;
    }
    // [end chain]

    // [begin create]
    instance.handle = createInstance(&request);
    instance.debug = loadDebugUtils(instance.handle);
    const VkDebugUtilsMessengerCreateInfoEXT createInfo = messengerInfo(instance.log);
    check(instance.debug.createMessenger(instance.handle, &createInfo, NULL, &instance.messenger),
          "vkCreateDebugUtilsMessengerEXT");
    // [end create]
    return instance;
}

// [begin destroy]
void destroyValidatedInstance(const ValidatedInstance* instance) {
    instance->debug.destroyMessenger(instance->handle, instance->messenger, NULL);
    vkDestroyInstance(instance->handle, NULL);
    // The log is freed last, because it still receives messages while the instance is destroyed.
    free(instance->log);
}
// [end destroy]

// [begin name-object]
void nameObject(const DebugUtils* debug, VkDevice device, VkObjectType type, uint64_t handle,
                const char* name) {
    // A C handle does not know its own type, so the caller has to name the right one.
    const VkDebugUtilsObjectNameInfoEXT nameInfo = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
        .objectType = type,
        .objectHandle = handle,
        .pObjectName = name,
    };
    check(debug->setObjectName(device, &nameInfo), "vkSetDebugUtilsObjectNameEXT");
}
// [end name-object]
