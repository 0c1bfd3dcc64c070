#include "common/c/text.h"

#include <stdarg.h>
#include <stdio.h>

/// A table of these ends with a null name.
typedef struct Name {
    int64_t value;
    const char* name;
} Name;

static const Name results[] = {
    {VK_ERROR_OUT_OF_HOST_MEMORY, "VK_ERROR_OUT_OF_HOST_MEMORY"},
    {VK_ERROR_OUT_OF_DEVICE_MEMORY, "VK_ERROR_OUT_OF_DEVICE_MEMORY"},
    {VK_ERROR_INITIALIZATION_FAILED, "VK_ERROR_INITIALIZATION_FAILED"},
    {VK_ERROR_DEVICE_LOST, "VK_ERROR_DEVICE_LOST"},
    {VK_ERROR_MEMORY_MAP_FAILED, "VK_ERROR_MEMORY_MAP_FAILED"},
    {VK_ERROR_EXTENSION_NOT_PRESENT, "VK_ERROR_EXTENSION_NOT_PRESENT"},
    {VK_ERROR_FEATURE_NOT_PRESENT, "VK_ERROR_FEATURE_NOT_PRESENT"},
    {VK_ERROR_TOO_MANY_OBJECTS, "VK_ERROR_TOO_MANY_OBJECTS"},
    {VK_ERROR_FRAGMENTED_POOL, "VK_ERROR_FRAGMENTED_POOL"},
    {VK_ERROR_OUT_OF_POOL_MEMORY, "VK_ERROR_OUT_OF_POOL_MEMORY"},
    {VK_ERROR_SURFACE_LOST_KHR, "VK_ERROR_SURFACE_LOST_KHR"},
    {VK_ERROR_NATIVE_WINDOW_IN_USE_KHR, "VK_ERROR_NATIVE_WINDOW_IN_USE_KHR"},
    {VK_ERROR_UNKNOWN, "VK_ERROR_UNKNOWN"},
    {0},
};

static const Name deviceTypes[] = {
    {VK_PHYSICAL_DEVICE_TYPE_OTHER, "Other"},
    {VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU, "IntegratedGpu"},
    {VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU, "DiscreteGpu"},
    {VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU, "VirtualGpu"},
    {VK_PHYSICAL_DEVICE_TYPE_CPU, "Cpu"},
    {0},
};

static const Name queueFlags[] = {
    {VK_QUEUE_GRAPHICS_BIT, "Graphics"},
    {VK_QUEUE_COMPUTE_BIT, "Compute"},
    {VK_QUEUE_TRANSFER_BIT, "Transfer"},
    {VK_QUEUE_SPARSE_BINDING_BIT, "SparseBinding"},
    {VK_QUEUE_PROTECTED_BIT, "Protected"},
    {VK_QUEUE_VIDEO_DECODE_BIT_KHR, "VideoDecodeKHR"},
    {0x40, "VideoEncodeKHR"}, // Older headers have no name for it.
    {VK_QUEUE_OPTICAL_FLOW_BIT_NV, "OpticalFlowNV"},
    {0},
};

static const Name formats[] = {
    {VK_FORMAT_B8G8R8A8_SRGB, "B8G8R8A8Srgb"},
    {VK_FORMAT_R8G8B8A8_SRGB, "R8G8B8A8Srgb"},
    {VK_FORMAT_B8G8R8A8_UNORM, "B8G8R8A8Unorm"},
    {VK_FORMAT_R8G8B8A8_UNORM, "R8G8B8A8Unorm"},
    {VK_FORMAT_R5G6B5_UNORM_PACK16, "R5G6B5UnormPack16"},
    {VK_FORMAT_A2R10G10B10_UNORM_PACK32, "A2R10G10B10UnormPack32"},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32, "A2B10G10R10UnormPack32"},
    {VK_FORMAT_R16G16B16A16_SFLOAT, "R16G16B16A16Sfloat"},
    {0},
};

static const Name formatFeatures[] = {
    {VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT, "StorageImage"},
    {VK_FORMAT_FEATURE_BLIT_SRC_BIT, "BlitSrc"},
    {0},
};

static const Name colorSpaces[] = {
    {VK_COLOR_SPACE_SRGB_NONLINEAR_KHR, "SrgbNonlinear"},
    {VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT, "ExtendedSrgbLinearEXT"},
    {VK_COLOR_SPACE_HDR10_ST2084_EXT, "Hdr10St2084EXT"},
    {0},
};

static const Name presentModes[] = {
    {VK_PRESENT_MODE_IMMEDIATE_KHR, "Immediate"},
    {VK_PRESENT_MODE_MAILBOX_KHR, "Mailbox"},
    {VK_PRESENT_MODE_FIFO_KHR, "Fifo"},
    {0},
};

static const Name alphaModes[] = {
    {VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR, "Opaque"},
    {VK_COMPOSITE_ALPHA_PRE_MULTIPLIED_BIT_KHR, "PreMultiplied"},
    {VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR, "PostMultiplied"},
    {VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR, "Inherit"},
    {0},
};

static const Name transforms[] = {
    {VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR, "Identity"},
    {VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR, "Rotate90"},
    {VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR, "Rotate180"},
    {VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR, "Rotate270"},
    {VK_SURFACE_TRANSFORM_INHERIT_BIT_KHR, "Inherit"},
    {0},
};

static const Name heapFlags[] = {
    {VK_MEMORY_HEAP_DEVICE_LOCAL_BIT, "DeviceLocal"},
    {VK_MEMORY_HEAP_MULTI_INSTANCE_BIT, "MultiInstance"},
    {0},
};

static const Name memoryFlags[] = {
    {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, "DeviceLocal"},
    {VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT, "HostVisible"},
    {VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, "HostCoherent"},
    {VK_MEMORY_PROPERTY_HOST_CACHED_BIT, "HostCached"},
    {VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT, "LazilyAllocated"},
    {VK_MEMORY_PROPERTY_PROTECTED_BIT, "Protected"},
    {0},
};

static const Name descriptorTypes[] = {
    {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, "StorageImage"},
    {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, "UniformBuffer"},
    {0},
};

static const Name shaderStages[] = {
    {VK_SHADER_STAGE_VERTEX_BIT, "Vertex"},
    {VK_SHADER_STAGE_FRAGMENT_BIT, "Fragment"},
    {VK_SHADER_STAGE_COMPUTE_BIT, "Compute"},
    {0},
};

Text makeText(const char* format, ...) {
    Text text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.chars, sizeof text.chars, format, arguments);
    va_end(arguments);
    return text;
}

static Text valueText(const Name* names, int64_t value) {
    for (const Name* entry = names; entry->name != NULL; ++entry) {
        if (entry->value == value) {
            return makeText("%s", entry->name);
        }
    }
    return makeText("%lld", (long long)value);
}

/// As in "{ Graphics | Compute }".
static Text flagsText(const Name* names, VkFlags flags) {
    if (flags == 0) {
        return makeText("{}");
    }
    Text text = makeText("{");
    const char* separator = " ";
    for (VkFlags bit = 1; bit != 0; bit <<= 1) {
        if (flags & bit) {
            text = makeText("%s%s%s", text.chars, separator, valueText(names, bit).chars);
            separator = " | ";
        }
    }
    return makeText("%s }", text.chars);
}

Text resultText(VkResult result) {
    return valueText(results, result);
}

Text deviceTypeText(VkPhysicalDeviceType type) {
    return valueText(deviceTypes, type);
}

Text queueFlagsText(VkQueueFlags flags) {
    return flagsText(queueFlags, flags);
}

Text formatText(VkFormat format) {
    return valueText(formats, format);
}

Text formatFeaturesText(VkFormatFeatureFlags flags) {
    return flagsText(formatFeatures, flags);
}

Text colorSpaceText(VkColorSpaceKHR space) {
    return valueText(colorSpaces, space);
}

Text presentModeText(VkPresentModeKHR mode) {
    return valueText(presentModes, mode);
}

Text compositeAlphaText(VkCompositeAlphaFlagBitsKHR mode) {
    return valueText(alphaModes, mode);
}

Text compositeAlphaFlagsText(VkCompositeAlphaFlagsKHR flags) {
    return flagsText(alphaModes, flags);
}

Text transformText(VkSurfaceTransformFlagBitsKHR transform) {
    return valueText(transforms, transform);
}

Text heapFlagsText(VkMemoryHeapFlags flags) {
    return flagsText(heapFlags, flags);
}

Text memoryFlagsText(VkMemoryPropertyFlags flags) {
    return flagsText(memoryFlags, flags);
}

Text descriptorTypeText(VkDescriptorType type) {
    return valueText(descriptorTypes, type);
}

Text shaderStagesText(VkShaderStageFlags flags) {
    return flagsText(shaderStages, flags);
}
