// Prints a line for the driver and one for the validation layer that a program would get here.
#include <vulkan/vulkan.h>

#include <cstdint>
#include <cstdio>
#include <string_view>
#include <vector>

int main() {
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                        .apiVersion = VK_API_VERSION_1_3};
    const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                    .pApplicationInfo = &application};
    VkInstance instance{};
    VkPhysicalDevice gpu{};
    std::uint32_t count = 1;
    if (vkCreateInstance(&info, nullptr, &instance) < 0 ||
        vkEnumeratePhysicalDevices(instance, &count, &gpu) < 0 || count == 0) {
        return 1;
    }
    VkPhysicalDeviceDriverProperties driver{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 properties{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                           .pNext = &driver};
    vkGetPhysicalDeviceProperties2(gpu, &properties);
    std::printf("%s, %s\n", driver.driverID == VK_DRIVER_ID_MESA_LLVMPIPE ? "lavapipe" : driver.driverName,
                driver.driverInfo);
    vkDestroyInstance(instance, nullptr);

    vkEnumerateInstanceLayerProperties(&count, nullptr);
    std::vector<VkLayerProperties> layers(count);
    vkEnumerateInstanceLayerProperties(&count, layers.data());
    for (const VkLayerProperties& layer : layers) {
        if (std::string_view{layer.layerName} == "VK_LAYER_KHRONOS_validation") {
            std::printf("%s %u.%u.%u\n", layer.description, VK_API_VERSION_MAJOR(layer.specVersion),
                        VK_API_VERSION_MINOR(layer.specVersion), VK_API_VERSION_PATCH(layer.specVersion));
        }
    }
}
