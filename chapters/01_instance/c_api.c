#include "01_instance/c_api.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void addName(NameList* list, const char* name) {
    if (list->count == maxNames) {
        fail(exitFailed, "a list of names has no room for %s. Raise maxNames.", name);
    }
    list->names[list->count++] = name;
}

// [begin version-text]
Text versionText(uint32_t version) {
    return makeText("%u.%u.%u", VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version),
                    VK_API_VERSION_PATCH(version));
}
// [end version-text]

// [begin loader-version]
uint32_t loaderVersion(void) {
    // A Vulkan 1.0 loader lacks even the function that reports the version, so we look it up by name.
    const PFN_vkEnumerateInstanceVersion enumerateVersion =
        (PFN_vkEnumerateInstanceVersion)vkGetInstanceProcAddr(NULL, "vkEnumerateInstanceVersion");
    uint32_t version = VK_API_VERSION_1_0;
    if (enumerateVersion != NULL) {
        check(enumerateVersion(&version), "vkEnumerateInstanceVersion");
    }
    return version;
}
// [end loader-version]

// [begin enumerate]
LayerList listLayers(void) {
    LayerList list = {0};
    VkResult result = VK_INCOMPLETE;
    // The first call counts and the second fills. VK_INCOMPLETE means that the list grew between the two.
    while (result == VK_INCOMPLETE) {
        check(vkEnumerateInstanceLayerProperties(&list.count, NULL), "vkEnumerateInstanceLayerProperties");
        free(list.items);
        list.items = allocateArray(list.count, sizeof *list.items);
        result = vkEnumerateInstanceLayerProperties(&list.count, list.items);
    }
    check(result, "vkEnumerateInstanceLayerProperties");
    return list;
}
// [end enumerate]

ExtensionList listInstanceExtensions(void) {
    ExtensionList list = {0};
    VkResult result = VK_INCOMPLETE;
    while (result == VK_INCOMPLETE) {
        check(vkEnumerateInstanceExtensionProperties(NULL, &list.count, NULL),
              "vkEnumerateInstanceExtensionProperties");
        free(list.items);
        list.items = allocateArray(list.count, sizeof *list.items);
        result = vkEnumerateInstanceExtensionProperties(NULL, &list.count, list.items);
    }
    check(result, "vkEnumerateInstanceExtensionProperties");
    return list;
}

bool hasLayer(LayerList available, const char* name) {
    for (uint32_t index = 0; index < available.count; ++index) {
        if (strcmp(available.items[index].layerName, name) == 0) {
            return true;
        }
    }
    return false;
}

// [begin has-extension]
bool hasExtension(ExtensionList available, const char* name) {
    for (uint32_t index = 0; index < available.count; ++index) {
        if (strcmp(available.items[index].extensionName, name) == 0) {
            return true;
        }
    }
    return false;
}
// [end has-extension]

// [begin choose-layers]
NameList chooseLayers(void) {
    NameList layers = {0};
    const LayerList available = listLayers();
    if (hasLayer(available, validationLayerName)) {
        addName(&layers, validationLayerName);
    } else {
        fputs("notice: the validation layer is not installed, so mistakes will go unreported.\n", stderr);
    }
    free(available.items);
    return layers;
}
// [end choose-layers]

// [begin portability]
InstanceRequest withPortability(InstanceRequest request, ExtensionList available) {
    // The loader lists portability drivers only if it gets both the extension and the flag.
    if (hasExtension(available, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        addName(&request.extensions, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        request.flags |= VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }
    return request;
}
// [end portability]

static Text joinNames(const NameList* list) {
    Text text = {0};
    for (uint32_t index = 0; index < list->count; ++index) {
        text = makeText("%s%s%s", text.chars, index > 0 ? ", " : "", list->names[index]);
    }
    return text;
}

VkInstance createInstance(const InstanceRequest* wanted) {
    const uint32_t version = loaderVersion();
    if (version < requiredApiVersion) {
        fail(exitUnsupported, "the Vulkan loader has version %s, and the course needs 1.3. Update it.",
             versionText(version).chars);
    }

    // [begin create-info]
    const ExtensionList available = listInstanceExtensions();
    const InstanceRequest request = withPortability(*wanted, available);
    free(available.items);

    // sType says which struct this is, since a pNext pointer cannot. Fields that are left out are zero.
    const VkApplicationInfo application = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .pApplicationName = request.applicationName,
        .apiVersion = requiredApiVersion,
    };
    const VkInstanceCreateInfo createInfo = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = request.next,
        .flags = request.flags,
        .pApplicationInfo = &application,
        .enabledLayerCount = request.layers.count,
        .ppEnabledLayerNames = request.layers.names,
        .enabledExtensionCount = request.extensions.count,
        .ppEnabledExtensionNames = request.extensions.names,
    };
    // [end create-info]

    // [begin create]
    VkInstance instance = VK_NULL_HANDLE;
    // The null is where a program could pass an allocator of its own for the driver's CPU memory.
    const VkResult result = vkCreateInstance(&createInfo, NULL, &instance);
    switch (result) {
    case VK_ERROR_INCOMPATIBLE_DRIVER:
        fail(exitFailed, "no Vulkan driver was found. %s", driverAdvice);
    case VK_ERROR_LAYER_NOT_PRESENT:
        fail(exitFailed, "a layer among %s cannot be loaded. Install it, or go on without it.",
             joinNames(&request.layers).chars);
    case VK_ERROR_EXTENSION_NOT_PRESENT:
        fail(exitFailed, "no Vulkan driver offers all of %s. %s", joinNames(&request.extensions).chars,
             driverAdvice);
    default:
        check(result, "vkCreateInstance");
    }
    return instance;
    // [end create]
}

// [begin list-gpus]
GpuList listGpus(VkInstance instance) {
    GpuList list = {0};
    VkResult result = VK_INCOMPLETE;
    while (result == VK_INCOMPLETE) {
        result = vkEnumeratePhysicalDevices(instance, &list.count, NULL);
        if (result == VK_SUCCESS) {
            free(list.items);
            list.items = allocateArray(list.count, sizeof *list.items);
            result = vkEnumeratePhysicalDevices(instance, &list.count, list.items);
        }
    }
    // Some loaders report "no GPU" as a failure, and others with an empty list.
    if (result == VK_ERROR_INITIALIZATION_FAILED || (result == VK_SUCCESS && list.count == 0)) {
        fail(exitFailed, "no Vulkan driver found a GPU that it can drive. %s", driverAdvice);
    }
    check(result, "vkEnumeratePhysicalDevices");
    return list;
}
// [end list-gpus]
