#pragma once

#include "04_physical_device/physical_device.hpp"

#include <array>
#include <optional>

namespace steps {

using Uuid = std::array<std::uint8_t, VK_UUID_SIZE>;

/// What a program can save about a GPU, to know it again at its next start.
struct GpuIdentity {
    std::uint32_t vendorId = 0;
    std::uint32_t deviceId = 0;
    /// The deviceUUID. A GPU older than Vulkan 1.1 has none.
    std::optional<Uuid> card;
    /// The driverID. A GPU older than Vulkan 1.2 has none.
    std::optional<vk::DriverId> driver;
};

/// For a GPU of any version.
GpuIdentity identify(const vk::raii::PhysicalDevice& gpu);

/// The index of the usable GPU that is nearest to `saved`, or nothing where none is usable. `gpus` and
/// `identities` describe the same GPUs in the same order.
std::optional<std::size_t> findAgain(const GpuIdentity& saved, std::span<const GpuInfo> gpus,
                                     std::span<const GpuIdentity> identities, const GpuNeeds& needs);

} // namespace steps
