#pragma once

#include "05_device/gpu.hpp"
#include "34_pipeline_cache/cache_format.hpp"

#include <filesystem>

namespace steps {

/// Each GPU has a file of its own, so that two in one machine do not keep replacing each other's.
std::filesystem::path cacheFileIn(const std::filesystem::path& folder,
                                  const vk::PhysicalDeviceProperties& gpu);

/// Loads the driver's data from a cache file. The result is empty if there is no file. If the file is
/// unusable, the result is empty too, and a notice says why.
Bytes loadCacheData(const std::filesystem::path& file, const vk::PhysicalDeviceProperties& gpu);

vk::raii::PipelineCache createCache(const Gpu& gpu, std::span<const std::uint8_t> data);

/// Saves the cache atomically: after a crash, the file is either the old one or the new one. A failure only
/// prints a notice.
void saveCacheData(const std::filesystem::path& file, std::span<const std::uint8_t> data,
                   const vk::PhysicalDeviceProperties& gpu);

} // namespace steps
