#include "challenge/identity.hpp"

namespace steps {

GpuIdentity identify(const vk::raii::PhysicalDevice& gpu) {
    const vk::PhysicalDeviceProperties basics = gpu.getProperties();
    GpuIdentity identity{.vendorId = basics.vendorID, .deviceId = basics.deviceID};
    if (basics.apiVersion >= VK_API_VERSION_1_1) {
        // Vulkan11Properties has the UUID too, but in spite of its name, that struct came with Vulkan 1.2.
        const auto ids = gpu.getProperties2<vk::PhysicalDeviceProperties2, vk::PhysicalDeviceIDProperties>();
        identity.card.emplace(ids.get<vk::PhysicalDeviceIDProperties>().deviceUUID);
    }
    if (basics.apiVersion >= VK_API_VERSION_1_2) {
        const auto about =
            gpu.getProperties2<vk::PhysicalDeviceProperties2, vk::PhysicalDeviceDriverProperties>();
        identity.driver = about.get<vk::PhysicalDeviceDriverProperties>().driverID;
    }
    return identity;
}

std::optional<std::size_t> findAgain(const GpuIdentity& saved, std::span<const GpuInfo> gpus,
                                     std::span<const GpuIdentity> identities, const GpuNeeds& needs) {
    const auto likeness = [&](const GpuIdentity& other) {
        if (saved.card && saved.card == other.card) {
            return saved.driver == other.driver ? 3 : 2;
        }
        return saved.vendorId == other.vendorId && saved.deviceId == other.deviceId ? 1 : 0;
    };
    std::optional<std::size_t> nearest;
    // The best GPU comes first, so a later one has to be strictly nearer.
    for (const std::size_t candidate : rankGpus(gpus, needs)) {
        if (reasonsToReject(gpus[candidate], needs).empty() &&
            (!nearest || likeness(identities[candidate]) > likeness(identities[*nearest]))) {
            nearest = candidate;
        }
    }
    return nearest;
}

} // namespace steps
