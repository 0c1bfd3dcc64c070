file(STRINGS "${Vulkan_INCLUDE_DIR}/vulkan/vulkan_core.h" declared REGEX "^#define VK_EXT_descriptor_heap 1")
if(NOT declared)
    set(lacking "Vulkan headers with VK_EXT_descriptor_heap (1.4.340 or later)")
endif()
