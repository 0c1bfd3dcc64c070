#include "01_instance/instance.hpp"

#include "common/error.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace steps {

// [begin version-text]
std::string versionText(std::uint32_t version) {
    return fmt::format("{}.{}.{}", VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version),
                       VK_API_VERSION_PATCH(version));
}
// [end version-text]

bool hasLayer(std::span<const vk::LayerProperties> available, std::string_view name) {
    return std::ranges::any_of(
        available, [name](const vk::LayerProperties& layer) { return name == layer.layerName.data(); });
}

// [begin has-extension]
bool hasExtension(std::span<const vk::ExtensionProperties> available, std::string_view name) {
    return std::ranges::any_of(available, [name](const vk::ExtensionProperties& extension) {
        return name == extension.extensionName.data();
    });
}
// [end has-extension]

// [begin portability]
InstanceRequest withPortability(InstanceRequest request, std::span<const vk::ExtensionProperties> available) {
    // The loader lists portability drivers only if it gets both the extension and the flag.
    if (hasExtension(available, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        request.extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        request.flags |= vk::InstanceCreateFlagBits::eEnumeratePortabilityKHR;
    }
    return request;
}
// [end portability]

vk::raii::Instance createInstance(const vk::raii::Context& context, const InstanceRequest& wanted) {
    // [begin loader-version]
    // A Vulkan 1.0 loader lacks even the function that reports the version.
    const std::uint32_t loaderVersion = context.getDispatcher()->vkEnumerateInstanceVersion != nullptr
                                            ? context.enumerateInstanceVersion()
                                            : VK_API_VERSION_1_0;
    if (loaderVersion < requiredApiVersion) {
        throw Unsupported{
            fmt::format("the Vulkan loader has version {}, and the course needs 1.3. Update it.",
                        versionText(loaderVersion))};
    }
    // [end loader-version]

    // [begin create-info]
    const InstanceRequest request = withPortability(wanted, context.enumerateInstanceExtensionProperties());
    const vk::ApplicationInfo application{
        .pApplicationName = request.applicationName.c_str(),
        .apiVersion = request.apiVersion,
    };
    const vk::InstanceCreateInfo createInfo{
        .pNext = request.next,
        .flags = request.flags,
        .pApplicationInfo = &application,
        .enabledLayerCount = static_cast<std::uint32_t>(request.layers.size()),
        .ppEnabledLayerNames = request.layers.data(),
        .enabledExtensionCount = static_cast<std::uint32_t>(request.extensions.size()),
        .ppEnabledExtensionNames = request.extensions.data(),
    };
    // [end create-info]

    // [begin create]
    try {
        return vk::raii::Instance{context, createInfo};
    } catch (const vk::IncompatibleDriverError&) {
        throw Error{fmt::format("no Vulkan driver was found. {}", driverAdvice)};
    } catch (const vk::LayerNotPresentError&) {
        throw Error{fmt::format("a layer among {} cannot be loaded. Install it, or go on without it.",
                                fmt::join(request.layers, ", "))};
    } catch (const vk::ExtensionNotPresentError&) {
        throw Error{fmt::format("no Vulkan driver offers all of {}. {}", fmt::join(request.extensions, ", "),
                                driverAdvice)};
    }
    // [end create]
}

// [begin list-gpus]
std::vector<vk::raii::PhysicalDevice> listGpus(const vk::raii::Instance& instance) {
    std::vector<vk::raii::PhysicalDevice> gpus;
    try {
        gpus = instance.enumeratePhysicalDevices();
    } catch (const vk::InitializationFailedError&) {
        // Some loaders report "no GPU" like this, and others with an empty list.
        gpus.clear();
    }
    if (gpus.empty()) {
        throw Error{fmt::format("no Vulkan driver found a GPU that it can drive. {}", driverAdvice)};
    }
    return gpus;
}
// [end list-gpus]

} // namespace steps
