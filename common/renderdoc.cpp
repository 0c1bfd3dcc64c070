#include "common/renderdoc.hpp"

#include "common/environment.hpp"
#include "common/vulkan.hpp"

namespace steps {

std::string profileForRenderDoc() {
    // RenderDoc sets this for the programs that it starts, and the loader then adds its layer.
    if (getEnvironment("ENABLE_VULKAN_RENDERDOC_CAPTURE") != "1") {
        return "";
    }
    const vk::raii::Context context;
    const vk::ApplicationInfo application{.apiVersion = VK_API_VERSION_1_3};
    const vk::raii::Instance instance{context, {.pApplicationInfo = &application}};
    bool hasSoftwareDriver = false;
    for (const vk::raii::PhysicalDevice& gpu : instance.enumeratePhysicalDevices()) {
        const vk::PhysicalDeviceProperties properties = gpu.getProperties();
        if (properties.apiVersion >= VK_API_VERSION_1_3) {
            return "";
        }
        hasSoftwareDriver = hasSoftwareDriver || properties.deviceType == vk::PhysicalDeviceType::eCpu;
    }
    return hasSoftwareDriver ? STEPS_RENDERDOC_PROFILE : "";
}

} // namespace steps
