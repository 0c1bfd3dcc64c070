#pragma once

#include "01_instance/c_api.h"

// [begin message]
typedef struct MessageFilter {
    /// Also shows what is only information, and the loader's account of its search for drivers and layers.
    bool verbose;
    NameList ignoredIds;
} MessageFilter;

/// Receives a debug messenger's messages. A program with several threads would have to guard it with a lock.
typedef struct MessageLog {
    MessageFilter filter;
    /// How many warnings and errors validation has reported.
    unsigned findings;
} MessageLog;
// [end message]

typedef struct ValidationSettings {
    bool synchronization;
    /// Also warns of what is allowed but unwise.
    bool bestPractices;
    MessageFilter filter;
} ValidationSettings;

// [begin validated-instance]
/// The loader exports no symbols for this extension's functions, so we keep pointers to them.
typedef struct DebugUtils {
    PFN_vkCreateDebugUtilsMessengerEXT createMessenger;
    PFN_vkDestroyDebugUtilsMessengerEXT destroyMessenger;
    PFN_vkSetDebugUtilsObjectNameEXT setObjectName;
    PFN_vkCmdBeginDebugUtilsLabelEXT beginLabel;
    PFN_vkCmdEndDebugUtilsLabelEXT endLabel;
} DebugUtils;

typedef struct ValidatedInstance {
    /// On the heap, so that the address which the messenger holds stays right when this struct is copied.
    MessageLog* log;
    VkInstance handle;
    DebugUtils debug;
    VkDebugUtilsMessengerEXT messenger;
    /// False where the layer is not installed.
    bool validating;
} ValidatedInstance;
// [end validated-instance]

/// A function of an extension that the instance has enabled. Cast the result to that function's own type.
PFN_vkVoidFunction loadFunction(VkInstance instance, const char* name);

/// Settings of all zeros give the layer's ordinary checks.
ValidatedInstance createValidatedInstance(InstanceRequest request, const ValidationSettings* settings);
void destroyValidatedInstance(const ValidatedInstance* instance);

/// Gives an object the name that messages and debuggers will call it by.
void nameObject(const DebugUtils* debug, VkDevice device, VkObjectType type, uint64_t handle,
                const char* name);
