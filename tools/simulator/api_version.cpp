// VKSTEPS_API_VERSION: GPUs that report an older version of Vulkan.
#include "layer.hpp"
#include "settings.hpp"

namespace steps::simulator {
namespace {

/// Never a higher version, since the driver could not keep that promise.
void lower(std::uint32_t& version) {
    if (version > settings().apiVersion) {
        version = settings().apiVersion;
    }
}

VKAPI_ATTR void VKAPI_CALL getProperties(VkPhysicalDevice gpu, VkPhysicalDeviceProperties* properties) {
    instanceOf(gpu).calls.below(Stage::apiVersion).vkGetPhysicalDeviceProperties(gpu, properties);
    lower(properties->apiVersion);
}

VKAPI_ATTR void VKAPI_CALL getProperties2(VkPhysicalDevice gpu, VkPhysicalDeviceProperties2* properties) {
    instanceOf(gpu).calls.below(Stage::apiVersion).vkGetPhysicalDeviceProperties2(gpu, properties);
    lower(properties->properties.apiVersion);
}

} // namespace

Hooks apiVersionHooks() {
    if (settings().apiVersion == 0) {
        return {};
    }
    return {STEPS_HOOK(vkGetPhysicalDeviceProperties, getProperties),
            STEPS_HOOK(vkGetPhysicalDeviceProperties2, getProperties2)};
}

} // namespace steps::simulator
