# VK_KHR_swapchain_maintenance1 is the newest thing that the chapter names.
if(Vulkan_VERSION VERSION_LESS 1.4.321)
    set(lacking "Vulkan's headers of version 1.4.321 or later")
endif()
