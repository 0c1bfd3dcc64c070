#include "04_physical_device/gpu_info.hpp"

#include "01_instance/instance.hpp"

namespace steps {
namespace {

// [begin families]
std::vector<QueueFamily> describeQueueFamilies(const vk::raii::PhysicalDevice& gpu, vk::SurfaceKHR surface) {
    std::vector<QueueFamily> families;
    for (const vk::QueueFamilyProperties& properties : gpu.getQueueFamilyProperties()) {
        const auto index = static_cast<std::uint32_t>(families.size());
        families.push_back({
            .flags = properties.queueFlags,
            .queueCount = properties.queueCount,
            // Presenting is not among the flags, because the answer depends on the surface.
            .canPresent = surface && gpu.getSurfaceSupportKHR(index, surface) == VK_TRUE,
        });
    }
    return families;
}
// [end families]

} // namespace

GpuInfo describeGpu(const vk::raii::PhysicalDevice& gpu, vk::SurfaceKHR surface,
                    std::span<const vk::Format> formats) {
    // [begin properties]
    const vk::PhysicalDeviceProperties properties = gpu.getProperties();
    GpuInfo info{
        .name = properties.deviceName.data(),
        .type = properties.deviceType,
        .apiVersion = properties.apiVersion,
        .limits = properties.limits,
        .extensions = gpu.enumerateDeviceExtensionProperties(),
        .queueFamilies = describeQueueFamilies(gpu, surface),
    };
    // An older GPU does not know the structs below, so it must not be asked for them.
    if (info.apiVersion < requiredApiVersion) {
        return info;
    }
    // [end properties]

    // [begin chains]
    const auto features = gpu.getFeatures2<vk::PhysicalDeviceFeatures2, vk::PhysicalDeviceVulkan13Features>();
    info.features = features.get<vk::PhysicalDeviceFeatures2>().features;
    info.features13 = features.get<vk::PhysicalDeviceVulkan13Features>();

    const auto chain =
        gpu.getProperties2<vk::PhysicalDeviceProperties2, vk::PhysicalDeviceDriverProperties>();
    const auto& driver = chain.get<vk::PhysicalDeviceDriverProperties>();
    // Lavapipe reports the name of the rasterizer that it is built on.
    info.driverName = driver.driverID == vk::DriverId::eMesaLlvmpipe ? "lavapipe" : driver.driverName.data();
    // [end chains]

    // [begin formats]
    for (const vk::Format format : formats) {
        info.formatFeatures[format] = gpu.getFormatProperties(format).optimalTilingFeatures;
    }
    // [end formats]
    return info;
}

} // namespace steps
