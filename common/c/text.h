// Short strings, and names for Vulkan's values. Vulkan-Hpp has vk::to_string, and the C API has nothing.
#pragma once

#include <vulkan/vulkan.h>

/// A string that is passed by value, so that nobody has to free it.
typedef struct Text {
    char chars[256];
} Text;

/// Formats as printf does, and cuts off what does not fit.
Text makeText(const char* format, ...);

/// As the specification spells it.
Text resultText(VkResult result);

// These spell a value as Vulkan-Hpp does, so that a twin prints what its chapter prints. They know the values
// that the course meets, and give others as numbers.
Text deviceTypeText(VkPhysicalDeviceType type);
Text queueFlagsText(VkQueueFlags flags);
Text formatText(VkFormat format);
Text formatFeaturesText(VkFormatFeatureFlags flags);
Text colorSpaceText(VkColorSpaceKHR space);
Text presentModeText(VkPresentModeKHR mode);
Text compositeAlphaText(VkCompositeAlphaFlagBitsKHR mode);
Text compositeAlphaFlagsText(VkCompositeAlphaFlagsKHR flags);
Text transformText(VkSurfaceTransformFlagBitsKHR transform);
Text heapFlagsText(VkMemoryHeapFlags flags);
Text memoryFlagsText(VkMemoryPropertyFlags flags);
Text descriptorTypeText(VkDescriptorType type);
Text shaderStagesText(VkShaderStageFlags flags);
