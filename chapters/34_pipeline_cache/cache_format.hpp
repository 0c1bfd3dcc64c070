// The bytes of a cache file. There is no file here, and no call to Vulkan.
#pragma once

#include "common/vulkan.hpp"

#include <span>
#include <string>
#include <vector>

namespace steps {

using Bytes = std::vector<std::uint8_t>;

// [begin header]
/// It comes first in the file, in the machine's own byte order, and the driver's data follows.
struct CacheHeader {
    std::array<char, 8> magic{'V', 'K', 'S', 'T', 'E', 'P', 'S', 'C'};
    std::uint32_t formatVersion = 1;
    /// Some drivers have changed their data without changing their UUID.
    std::uint32_t driverVersion = 0;
    std::uint64_t dataSize = 0;
    std::uint64_t checksum = 0;
};
static_assert(sizeof(CacheHeader) == 32, "There is no padding, whose bytes would be arbitrary.");
// [end header]

std::uint64_t checksumOf(std::span<const std::uint8_t> bytes);

/// The bytes of a cache file: our header, followed by the `data` from the cache's getData().
Bytes packCache(std::span<const std::uint8_t> data, const vk::PhysicalDeviceProperties& gpu);

/// Checks Vulkan's own header at the start of `data`. It returns why the data does not match this GPU, or an
/// empty string if it does.
std::string findMismatch(std::span<const std::uint8_t> data, const vk::PhysicalDeviceProperties& gpu);

/// Checks a whole file. It returns why the file must not be used, as in "it is cut short", or an empty string
/// if the data after our header is safe to pass to the driver.
std::string findFault(std::span<const std::uint8_t> file, const vk::PhysicalDeviceProperties& gpu);

} // namespace steps
