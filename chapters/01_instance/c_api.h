#pragma once

#include "common/c/program.h"
#include "common/c/text.h"

#include <vulkan/vulkan.h>

#include <stdbool.h>

static const uint32_t requiredApiVersion = VK_API_VERSION_1_3;
static const char validationLayerName[] = "VK_LAYER_KHRONOS_validation";

/// What to tell someone whose machine has no driver.
static const char driverAdvice[] =
    "Install your GPU's Vulkan driver, or a software one (on Debian and Ubuntu: "
    "sudo apt install mesa-vulkan-drivers).";

// [begin request]
enum { maxNames = 16 };

/// Names of layers or of extensions. It points at the strings, and does not copy them.
typedef struct NameList {
    const char* names[maxNames];
    uint32_t count;
} NameList;

typedef struct InstanceRequest {
    const char* applicationName;
    NameList layers;
    NameList extensions;
    VkInstanceCreateFlags flags;
    /// Further structs for the pNext chain. They have to live until the instance has been created.
    const void* next;
} InstanceRequest;
// [end request]

// Whoever receives one of these lists has to free() its items.

typedef struct LayerList {
    VkLayerProperties* items;
    uint32_t count;
} LayerList;

typedef struct ExtensionList {
    VkExtensionProperties* items;
    uint32_t count;
} ExtensionList;

typedef struct GpuList {
    VkPhysicalDevice* items;
    uint32_t count;
} GpuList;

void addName(NameList* list, const char* name);

/// As in "1.3.239".
Text versionText(uint32_t version);
uint32_t loaderVersion(void);

LayerList listLayers(void);
ExtensionList listInstanceExtensions(void);

bool hasLayer(LayerList available, const char* name);
bool hasExtension(ExtensionList available, const char* name);

/// The validation layer where it is installed. Otherwise it prints a notice, and returns no layers.
NameList chooseLayers(void);

/// Adds what the loader needs to list portability drivers such as MoltenVK, if it supports that.
InstanceRequest withPortability(InstanceRequest request, ExtensionList available);

/// End its life with vkDestroyInstance, after all that was made from it.
VkInstance createInstance(const InstanceRequest* wanted);

/// Never empty: a machine with no GPU and no software driver is an error.
GpuList listGpus(VkInstance instance);
